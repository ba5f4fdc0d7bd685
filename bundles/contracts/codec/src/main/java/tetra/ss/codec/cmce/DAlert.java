package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.ss.Notification;

/** D-ALERT (TS 100 392-2, 14.7.1.1): the called user is being alerted. Immutable. */
public record DAlert(
        int callId,
        SetupTimeOut setupTimeOut,
        Duplex duplex,
        boolean queued,
        Optional<BasicService> basicService,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DAlert {
        Layouts.requireCallId(callId);
        requireNonNull(setupTimeOut, "setupTimeOut");
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DAlert of(int callId, SetupTimeOut setupTimeOut, Duplex duplex, boolean queued) {
        return new DAlert(
                callId, setupTimeOut, duplex, queued, Optional.empty(), Optional.empty(), DownlinkExtras.NONE);
    }

    static DAlert read(PduReader in) {
        int callId = Layouts.readCallId(in);
        SetupTimeOut setupTimeOut = SetupTimeOut.read(in);
        in.reserved(1);
        Duplex duplex = Duplex.read(in);
        boolean queued = in.flag("call_queued");
        boolean oBit = in.optionals();
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DAlert(
                callId, setupTimeOut, duplex, queued, basicService, notification, DownlinkExtras.read(in, oBit));
    }

    public DAlert withBasicService(BasicService value) {
        return new DAlert(callId, setupTimeOut, duplex, queued, Optional.of(value), notification, extras);
    }

    public DAlert withNotification(Notification value) {
        return new DAlert(callId, setupTimeOut, duplex, queued, basicService, Optional.of(value), extras);
    }

    public DAlert withExtras(DownlinkExtras value) {
        return new DAlert(callId, setupTimeOut, duplex, queued, basicService, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_ALERT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(setupTimeOut, SetupTimeOut.TABLE);
        out.flag(true); // reserved
        out.code(duplex, Duplex.TABLE);
        out.flag(queued);
        if (basicService.isEmpty() && notification.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(basicService, (to, value) -> value.write(to))
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
