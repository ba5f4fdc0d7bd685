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
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;

/** D-SETUP (TS 100 392-2, 14.7.1.12): a call is offered. Immutable. */
public record DSetup(
        int callId,
        CallTimeOut timeOut,
        Hook hook,
        Duplex duplex,
        BasicService basicService,
        TransmissionGrant grant,
        RequestPermission permission,
        CallPriority priority,
        Optional<Notification> notification,
        Optional<Ssi> temporaryAddress,
        Optional<Address> callingParty,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DSetup {
        Layouts.requireCallId(callId);
        requireNonNull(timeOut, "timeOut");
        requireNonNull(hook, "hook");
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(grant, "grant");
        requireNonNull(permission, "permission");
        requireNonNull(priority, "priority");
        requireNonNull(notification, "notification");
        requireNonNull(temporaryAddress, "temporaryAddress");
        callingParty.ifPresent(value -> Layouts.requireIdentity(value, "callingParty"));
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DSetup of(
            int callId,
            CallTimeOut timeOut,
            Hook hook,
            Duplex duplex,
            BasicService basicService,
            TransmissionGrant grant,
            RequestPermission permission,
            CallPriority priority) {
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                DownlinkExtras.NONE);
    }

    static DSetup read(PduReader in) {
        int callId = Layouts.readCallId(in);
        CallTimeOut timeOut = CallTimeOut.read(in);
        Hook hook = Hook.read(in);
        Duplex duplex = Duplex.read(in);
        BasicService basicService = BasicService.read(in);
        TransmissionGrant grant = TransmissionGrant.read(in);
        RequestPermission permission = RequestPermission.read(in);
        CallPriority priority = CallPriority.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        Optional<Ssi> temporaryAddress =
                in.optional(oBit, "temporary_address", from -> new Ssi(from.uint("temporary_address", Ssi.WIDTH)));
        Optional<Address> callingParty =
                in.optional(oBit, "calling_party", from -> Address.readIdentity(from, "calling_party"));
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                notification,
                temporaryAddress,
                callingParty,
                DownlinkExtras.read(in, oBit));
    }

    public DSetup withNotification(Notification value) {
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                Optional.of(value),
                temporaryAddress,
                callingParty,
                extras);
    }

    public DSetup withTemporaryAddress(Ssi value) {
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                notification,
                Optional.of(value),
                callingParty,
                extras);
    }

    public DSetup withCallingParty(Address value) {
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                notification,
                temporaryAddress,
                Optional.of(value),
                extras);
    }

    public DSetup withExtras(DownlinkExtras value) {
        return new DSetup(
                callId,
                timeOut,
                hook,
                duplex,
                basicService,
                grant,
                permission,
                priority,
                notification,
                temporaryAddress,
                callingParty,
                value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_SETUP;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(timeOut, CallTimeOut.TABLE);
        out.code(hook, Hook.TABLE);
        out.code(duplex, Duplex.TABLE);
        basicService.write(out);
        out.code(grant, TransmissionGrant.TABLE);
        out.code(permission, RequestPermission.TABLE);
        priority.write(out);
        if (notification.isEmpty() && temporaryAddress.isEmpty() && callingParty.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(notification, (to, value) -> value.write(to))
                .optional(temporaryAddress, (to, value) -> to.uint(value.value(), Ssi.WIDTH))
                .optional(callingParty, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
