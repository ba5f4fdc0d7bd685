package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;

/** D-CONNECT (TS 100 392-2, 14.7.1.4): the caller is through-connected. Immutable. */
public record DConnect(
        int callId,
        CallTimeOut timeOut,
        Hook hook,
        Duplex duplex,
        TransmissionGrant grant,
        RequestPermission permission,
        Ownership ownership,
        Optional<CallPriority> priority,
        Optional<BasicService> basicService,
        Optional<Ssi> temporaryAddress,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DConnect {
        Layouts.requireCallId(callId);
        requireNonNull(timeOut, "timeOut");
        requireNonNull(hook, "hook");
        requireNonNull(duplex, "duplex");
        requireNonNull(grant, "grant");
        requireNonNull(permission, "permission");
        requireNonNull(ownership, "ownership");
        requireNonNull(priority, "priority");
        requireNonNull(basicService, "basicService");
        requireNonNull(temporaryAddress, "temporaryAddress");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DConnect of(
            int callId,
            CallTimeOut timeOut,
            Hook hook,
            Duplex duplex,
            TransmissionGrant grant,
            RequestPermission permission,
            Ownership ownership) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                DownlinkExtras.NONE);
    }

    static DConnect read(PduReader in) {
        int callId = Layouts.readCallId(in);
        CallTimeOut timeOut = CallTimeOut.read(in);
        Hook hook = Hook.read(in);
        Duplex duplex = Duplex.read(in);
        TransmissionGrant grant = TransmissionGrant.read(in);
        RequestPermission permission = RequestPermission.read(in);
        Ownership ownership = Ownership.read(in);
        boolean oBit = in.optionals();
        Optional<CallPriority> priority = in.optional(oBit, CallPriority.FIELD, CallPriority::read);
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        Optional<Ssi> temporaryAddress =
                in.optional(oBit, "temporary_address", from -> new Ssi(from.uint("temporary_address", Ssi.WIDTH)));
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                priority,
                basicService,
                temporaryAddress,
                notification,
                DownlinkExtras.read(in, oBit));
    }

    public DConnect withPriority(CallPriority value) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                Optional.of(value),
                basicService,
                temporaryAddress,
                notification,
                extras);
    }

    public DConnect withBasicService(BasicService value) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                priority,
                Optional.of(value),
                temporaryAddress,
                notification,
                extras);
    }

    public DConnect withTemporaryAddress(Ssi value) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                priority,
                basicService,
                Optional.of(value),
                notification,
                extras);
    }

    public DConnect withNotification(Notification value) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                priority,
                basicService,
                temporaryAddress,
                Optional.of(value),
                extras);
    }

    public DConnect withExtras(DownlinkExtras value) {
        return new DConnect(
                callId,
                timeOut,
                hook,
                duplex,
                grant,
                permission,
                ownership,
                priority,
                basicService,
                temporaryAddress,
                notification,
                value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_CONNECT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(timeOut, CallTimeOut.TABLE);
        out.code(hook, Hook.TABLE);
        out.code(duplex, Duplex.TABLE);
        out.code(grant, TransmissionGrant.TABLE);
        out.code(permission, RequestPermission.TABLE);
        out.code(ownership, Ownership.TABLE);
        if (priority.isEmpty()
                && basicService.isEmpty()
                && temporaryAddress.isEmpty()
                && notification.isEmpty()
                && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(priority, (to, value) -> value.write(to))
                .optional(basicService, (to, value) -> value.write(to))
                .optional(temporaryAddress, (to, value) -> to.uint(value.value(), Ssi.WIDTH))
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
