package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.ss.Notification;

/** D-CONNECT ACKNOWLEDGE (TS 100 392-2, 14.7.1.5): the called user is through-connected. Immutable. */
public record DConnectAcknowledge(
        int callId,
        CallTimeOut timeOut,
        TransmissionGrant grant,
        RequestPermission permission,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DConnectAcknowledge {
        Layouts.requireCallId(callId);
        requireNonNull(timeOut, "timeOut");
        requireNonNull(grant, "grant");
        requireNonNull(permission, "permission");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DConnectAcknowledge of(
            int callId, CallTimeOut timeOut, TransmissionGrant grant, RequestPermission permission) {
        return new DConnectAcknowledge(callId, timeOut, grant, permission, Optional.empty(), DownlinkExtras.NONE);
    }

    static DConnectAcknowledge read(PduReader in) {
        int callId = Layouts.readCallId(in);
        CallTimeOut timeOut = CallTimeOut.read(in);
        TransmissionGrant grant = TransmissionGrant.read(in);
        RequestPermission permission = RequestPermission.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DConnectAcknowledge(callId, timeOut, grant, permission, notification, DownlinkExtras.read(in, oBit));
    }

    public DConnectAcknowledge withNotification(Notification value) {
        return new DConnectAcknowledge(callId, timeOut, grant, permission, Optional.of(value), extras);
    }

    public DConnectAcknowledge withExtras(DownlinkExtras value) {
        return new DConnectAcknowledge(callId, timeOut, grant, permission, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_CONNECT_ACKNOWLEDGE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(timeOut, CallTimeOut.TABLE);
        out.code(grant, TransmissionGrant.TABLE);
        out.code(permission, RequestPermission.TABLE);
        if (notification.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
