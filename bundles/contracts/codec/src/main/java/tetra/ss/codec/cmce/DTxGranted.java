package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Notification;

/** D-TX GRANTED (TS 100 392-2, 14.7.1.15): says who has the floor. Immutable. */
public record DTxGranted(
        int callId,
        TransmissionGrant grant,
        RequestPermission permission,
        Encryption encryption,
        Optional<Notification> notification,
        Optional<Address> transmittingParty,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DTxGranted {
        Layouts.requireCallId(callId);
        requireNonNull(grant, "grant");
        requireNonNull(permission, "permission");
        requireNonNull(encryption, "encryption");
        requireNonNull(notification, "notification");
        transmittingParty.ifPresent(value -> Layouts.requireIdentity(value, "transmittingParty"));
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DTxGranted of(
            int callId, TransmissionGrant grant, RequestPermission permission, Encryption encryption) {
        return new DTxGranted(
                callId, grant, permission, encryption, Optional.empty(), Optional.empty(), DownlinkExtras.NONE);
    }

    static DTxGranted read(PduReader in) {
        int callId = Layouts.readCallId(in);
        TransmissionGrant grant = TransmissionGrant.read(in);
        RequestPermission permission = RequestPermission.read(in);
        Encryption encryption = Encryption.read(in);
        in.reserved(1);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        Optional<Address> transmittingParty =
                in.optional(oBit, "transmitting_party", from -> Address.readIdentity(from, "transmitting_party"));
        return new DTxGranted(
                callId, grant, permission, encryption, notification, transmittingParty, DownlinkExtras.read(in, oBit));
    }

    public DTxGranted withNotification(Notification value) {
        return new DTxGranted(callId, grant, permission, encryption, Optional.of(value), transmittingParty, extras);
    }

    public DTxGranted withTransmittingParty(Address value) {
        return new DTxGranted(callId, grant, permission, encryption, notification, Optional.of(value), extras);
    }

    public DTxGranted withExtras(DownlinkExtras value) {
        return new DTxGranted(callId, grant, permission, encryption, notification, transmittingParty, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_TX_GRANTED;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(grant, TransmissionGrant.TABLE);
        out.code(permission, RequestPermission.TABLE);
        out.code(encryption, Encryption.TABLE);
        out.flag(false); // reserved
        if (notification.isEmpty() && transmittingParty.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(notification, (to, value) -> value.write(to))
                .optional(transmittingParty, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
