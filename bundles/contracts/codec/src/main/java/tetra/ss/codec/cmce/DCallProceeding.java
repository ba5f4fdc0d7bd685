package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.ss.Notification;

/** D-CALL PROCEEDING (TS 100 392-2, 14.7.1.2): the network is setting the call up. Immutable. */
public record DCallProceeding(
        int callId,
        SetupTimeOut setupTimeOut,
        Hook hook,
        Duplex duplex,
        Optional<BasicService> basicService,
        Optional<CallStatus> status,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DCallProceeding {
        Layouts.requireCallId(callId);
        requireNonNull(setupTimeOut, "setupTimeOut");
        requireNonNull(hook, "hook");
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(status, "status");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DCallProceeding of(int callId, SetupTimeOut setupTimeOut, Hook hook, Duplex duplex) {
        return new DCallProceeding(
                callId,
                setupTimeOut,
                hook,
                duplex,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                DownlinkExtras.NONE);
    }

    static DCallProceeding read(PduReader in) {
        int callId = Layouts.readCallId(in);
        SetupTimeOut setupTimeOut = SetupTimeOut.read(in);
        Hook hook = Hook.read(in);
        Duplex duplex = Duplex.read(in);
        boolean oBit = in.optionals();
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        Optional<CallStatus> status = in.optional(oBit, CallStatus.FIELD, CallStatus::read);
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DCallProceeding(
                callId, setupTimeOut, hook, duplex, basicService, status, notification, DownlinkExtras.read(in, oBit));
    }

    public DCallProceeding withBasicService(BasicService value) {
        return new DCallProceeding(
                callId, setupTimeOut, hook, duplex, Optional.of(value), status, notification, extras);
    }

    public DCallProceeding withStatus(CallStatus value) {
        return new DCallProceeding(
                callId, setupTimeOut, hook, duplex, basicService, Optional.of(value), notification, extras);
    }

    public DCallProceeding withNotification(Notification value) {
        return new DCallProceeding(
                callId, setupTimeOut, hook, duplex, basicService, status, Optional.of(value), extras);
    }

    public DCallProceeding withExtras(DownlinkExtras value) {
        return new DCallProceeding(callId, setupTimeOut, hook, duplex, basicService, status, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_CALL_PROCEEDING;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(setupTimeOut, SetupTimeOut.TABLE);
        out.code(hook, Hook.TABLE);
        out.code(duplex, Duplex.TABLE);
        if (basicService.isEmpty() && status.isEmpty() && notification.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(basicService, (to, value) -> value.write(to))
                .optional(status, (to, value) -> to.code(value, CallStatus.TABLE))
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
