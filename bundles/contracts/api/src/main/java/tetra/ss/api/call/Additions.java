package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;

/**
 * What the switch adds to the PDU that it is about to send to one user or group. Immutable.
 *
 * @param facilities one Facility element each
 * @param followUp SS PDUs that must follow, or exceed the bit budget; send them in a D-INFO straight afterwards
 * @param notification for the notification indicator
 * @param showsTalker whether D-TX GRANTED and D-TX INTERRUPT name the transmitting party in their own fields
 */
public record Additions(
        List<SsPdu> facilities, List<SsPdu> followUp, Optional<Notification> notification, boolean showsTalker) {
    /** Nothing to add. */
    public static final Additions NONE = new Additions(List.of(), List.of(), Optional.empty(), false);

    /** M-bit, identifier and length indicator (TS 100 392-2, E.1.1). */
    private static final int ELEMENT_HEADER_BITS = 1 + 4 + 11;

    public Additions {
        facilities = List.copyOf(facilities);
        followUp = List.copyOf(followUp);
        requireNonNull(notification, "notification");
    }

    /** Returns one Facility element. */
    public static Additions of(SsPdu pdu) {
        return new Additions(List.of(pdu), List.of(), Optional.empty(), false);
    }

    /** Returns a notification. */
    public static Additions of(Notification notification) {
        return new Additions(List.of(), List.of(), Optional.of(notification), false);
    }

    /** Joins two. A PDU has room for one notification, and the earlier stands (EN 300 392-9, 7.2.2). */
    public Additions and(Additions later) {
        return new Additions(
                joined(facilities, later.facilities),
                joined(followUp, later.followUp),
                notification.or(later::notification),
                showsTalker || later.showsTalker);
    }

    Additions within(int bitBudget) {
        int fitting = 0;
        long used = 0;
        for (SsPdu pdu : facilities) {
            used += ELEMENT_HEADER_BITS + pdu.bits().length();
            if (used > bitBudget) {
                List<SsPdu> later = joined(facilities.subList(fitting, facilities.size()), followUp);
                return new Additions(facilities.subList(0, fitting), later, notification, showsTalker);
            }
            fitting++;
        }
        return this;
    }

    private static List<SsPdu> joined(List<SsPdu> first, List<SsPdu> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
