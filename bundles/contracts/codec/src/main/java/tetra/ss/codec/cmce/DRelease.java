package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;

/** D-RELEASE (TS 100 392-2, 14.7.1.9): the call has ended; no answer is due. Immutable. */
public record DRelease(int callId, DisconnectCause cause, Optional<Notification> notification, DownlinkExtras extras)
        implements DownlinkPdu {
    public DRelease {
        Layouts.requireCallId(callId);
        requireNonNull(cause, "cause");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DRelease of(int callId, DisconnectCause cause) {
        return new DRelease(callId, cause, Optional.empty(), DownlinkExtras.NONE);
    }

    static DRelease read(PduReader in) {
        int callId = Layouts.readCallId(in);
        DisconnectCause cause = DisconnectCause.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DRelease(callId, cause, notification, DownlinkExtras.read(in, oBit));
    }

    public DRelease withNotification(Notification value) {
        return new DRelease(callId, cause, Optional.of(value), extras);
    }

    public DRelease withExtras(DownlinkExtras value) {
        return new DRelease(callId, cause, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_RELEASE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        cause.write(out);
        if (notification.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
