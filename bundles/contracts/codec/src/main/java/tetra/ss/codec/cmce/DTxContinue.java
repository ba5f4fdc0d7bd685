package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.ss.Notification;

/** D-TX CONTINUE (TS 100 392-2, 14.7.1.14): an interrupted call goes on. Immutable. */
public record DTxContinue(
        int callId,
        boolean continues,
        RequestPermission permission,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DTxContinue {
        Layouts.requireCallId(callId);
        requireNonNull(permission, "permission");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DTxContinue of(int callId, boolean continues, RequestPermission permission) {
        return new DTxContinue(callId, continues, permission, Optional.empty(), DownlinkExtras.NONE);
    }

    static DTxContinue read(PduReader in) {
        int callId = Layouts.readCallId(in);
        boolean continues = in.flag("continue");
        RequestPermission permission = RequestPermission.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DTxContinue(callId, continues, permission, notification, DownlinkExtras.read(in, oBit));
    }

    public DTxContinue withNotification(Notification value) {
        return new DTxContinue(callId, continues, permission, Optional.of(value), extras);
    }

    public DTxContinue withExtras(DownlinkExtras value) {
        return new DTxContinue(callId, continues, permission, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_TX_CONTINUE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.flag(continues);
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
