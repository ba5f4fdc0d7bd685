package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.ss.Notification;

/** D-TX WAIT (TS 100 392-2, 14.7.1.17): the call is interrupted. Immutable. */
public record DTxWait(
        int callId, RequestPermission permission, Optional<Notification> notification, DownlinkExtras extras)
        implements DownlinkPdu {
    public DTxWait {
        Layouts.requireCallId(callId);
        requireNonNull(permission, "permission");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DTxWait of(int callId, RequestPermission permission) {
        return new DTxWait(callId, permission, Optional.empty(), DownlinkExtras.NONE);
    }

    static DTxWait read(PduReader in) {
        int callId = Layouts.readCallId(in);
        RequestPermission permission = RequestPermission.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DTxWait(callId, permission, notification, DownlinkExtras.read(in, oBit));
    }

    public DTxWait withNotification(Notification value) {
        return new DTxWait(callId, permission, Optional.of(value), extras);
    }

    public DTxWait withExtras(DownlinkExtras value) {
        return new DTxWait(callId, permission, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_TX_WAIT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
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
