package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;

/**
 * A short data or status message on its way through table 1, without its contents. Immutable.
 *
 * @param recipient a user, a group or a gateway. For a short number it is what the switch has for that number or, if it
 *     has nothing, {@link Party#nobody}.
 * @param shortNumber what the sender dialled, if it was one
 * @param emergency whether it is the emergency status, which is never barred or diverted
 * @param diversions oldest first
 */
public record ShortMessage(
        Party sender,
        Party recipient,
        Optional<ShortNumber> shortNumber,
        boolean emergency,
        List<Diversion> diversions,
        Set<CallOption> options) {
    public ShortMessage {
        requireNonNull(sender, "sender");
        requireNonNull(recipient, "recipient");
        requireNonNull(shortNumber, "shortNumber");
        diversions = List.copyOf(diversions);
        options = Set.copyOf(options);
    }

    /** Returns a message as a radio sends it. */
    public static ShortMessage of(Party sender, Party recipient, Optional<ShortNumber> shortNumber, boolean emergency) {
        return new ShortMessage(sender, recipient, shortNumber, emergency, List.of(), Set.of());
    }

    /** Returns an ordinary message between two TETRA identities. */
    public static ShortMessage of(Tsi sender, Tsi recipient) {
        return of(Party.of(sender), Party.of(recipient), Optional.empty(), false);
    }

    /** Returns who has sent it to its present recipient: the party that last diverted it, or else its sender. */
    public Party lastSender() {
        return diversions.isEmpty()
                ? sender
                : diversions.get(diversions.size() - 1).from();
    }

    /** Returns the message for the party that its short number stands for. */
    public ShortMessage addressedTo(Party party, Set<CallOption> asked) {
        return new ShortMessage(sender, party, shortNumber, emergency, diversions, asked);
    }

    /** Returns the message for another party, with one more diversion and no options. */
    public ShortMessage divertedTo(Party party, Diversion.Reason reason) {
        List<Diversion> all = Stream.concat(diversions.stream(), Stream.of(new Diversion(recipient, reason)))
                .toList();
        return new ShortMessage(sender, party, shortNumber, emergency, all, Set.of());
    }

    /** Names nobody, so that it can be logged. */
    @Override
    public String toString() {
        return "short message";
    }
}
