package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;

/** D-DISCONNECT (TS 100 392-2, 14.7.1.6): the network ends the call and awaits U-RELEASE. Immutable. */
public record DDisconnect(int callId, DisconnectCause cause, Optional<Notification> notification, DownlinkExtras extras)
        implements DownlinkPdu {
    public DDisconnect {
        Layouts.requireCallId(callId);
        requireNonNull(cause, "cause");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DDisconnect of(int callId, DisconnectCause cause) {
        return new DDisconnect(callId, cause, Optional.empty(), DownlinkExtras.NONE);
    }

    static DDisconnect read(PduReader in) {
        int callId = Layouts.readCallId(in);
        DisconnectCause cause = DisconnectCause.read(in);
        boolean oBit = in.optionals();
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DDisconnect(callId, cause, notification, DownlinkExtras.read(in, oBit));
    }

    public DDisconnect withNotification(Notification value) {
        return new DDisconnect(callId, cause, Optional.of(value), extras);
    }

    public DDisconnect withExtras(DownlinkExtras value) {
        return new DDisconnect(callId, cause, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_DISCONNECT;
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
