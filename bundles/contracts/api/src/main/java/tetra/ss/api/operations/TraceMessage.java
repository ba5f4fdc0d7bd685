package tetra.ss.api.operations;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import tetra.ss.codec.identity.Tsi;

/**
 * One arrow of a message sequence chart: an SS PDU, a call event, a decision on one, or a radio's move. Its texts may
 * hold what a radio sent, unescaped. Immutable.
 *
 * @param number counts this trace's messages from 1, with no gaps
 * @param call the same for all messages of one call: this trace's own numbering from 1, not the switch's
 * @param identities the users and groups that it is from or to, and the present and earlier parties of its call
 * @param title such as {@code TPI INFORM} or {@code set up 1001 to 2001}
 * @param bits an SS PDU as binary digits; empty for other messages
 * @param fields the PDU's fields in order, or the facts of an event
 * @param confidential whether it is shown only because of the viewer's grant
 */
public record TraceMessage(
        long number,
        Instant time,
        End from,
        End to,
        OptionalLong call,
        List<Tsi> identities,
        String title,
        String bits,
        List<TraceField> fields,
        boolean confidential) {
    /** The name of the field, of no width, that ends the fields of a refusal. Its meaning is the reason. */
    public static final String REFUSAL = "refusal";

    public TraceMessage {
        identities = List.copyOf(identities);
        fields = List.copyOf(fields);
    }

    /** Returns the reason, if this message says that a request or a call was refused or has failed. */
    public Optional<String> refusal() {
        return fields.stream()
                .filter(field -> field.width() == 0 && field.name().equals(REFUSAL))
                .map(TraceField::meaning)
                .findFirst();
    }

    /**
     * A lifeline of the chart. Immutable.
     *
     * @param name a user's or group's identity ({@code 1001}, abroad {@code 901-2-1101}), {@code switch}, a service's
     *     name or {@code core}, or a network such as {@code 901-2}
     */
    public record End(Kind kind, String name) {
        /** Later releases may add kinds. */
        public enum Kind {
            RADIO,
            SWITCH,
            SERVICE,
            PEER
        }
    }
}
