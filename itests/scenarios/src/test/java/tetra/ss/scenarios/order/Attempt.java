package tetra.ss.scenarios.order;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * One call, and what everybody else is doing.
 *
 * @param called the party that is meant, also where the short number is dialled
 * @param congested whether another call has the only channel of the caller's site
 */
record Attempt(
        int caller,
        int called,
        boolean dialsShort,
        int priority,
        int area,
        boolean congested,
        Verdict verdict,
        Map<Integer, State> states) {
    static final int EMERGENCY = 15;

    /** What the dispatcher does, if asked. */
    enum Verdict {
        ACCEPT,
        REJECT,
        TAKE,
        IGNORE
    }

    enum State {
        FREE,
        /** Lets it ring. */
        SILENT,
        OFF,
        /** The listener has asked for AL on them. */
        LISTENED_TO,
        /** In a call, and ignores one that waits. */
        BUSY,
        /** Likewise, having asked for priority 14. */
        BUSY_URGENTLY,
        /** In a call, which they hold or else end for one that waits. */
        BUSY_BUT_WILLING,
        /** In a call, and refuses one that waits as busy. */
        BUSY_AND_REFUSING;

        boolean isBusy() {
            return compareTo(BUSY) >= 0;
        }

        int priorityAskedFor() {
            return this == BUSY_URGENTLY ? 14 : 0;
        }
    }

    static Attempt random(Definitions defined, Random dice) {
        int caller = pick(Definitions.USERS, dice);
        boolean dialsShort = defined.shortNumbers.containsKey(caller) && dice.nextInt(4) == 0;
        int called = dialsShort ? defined.shortNumbers.get(caller).to() : defined.anyPartyBut(caller);
        int priority = pick(List.of(0, 0, 3, 8, 11, 12, 13, 14, 14, 14, EMERGENCY, EMERGENCY), dice);
        Map<Integer, State> states = new TreeMap<>();
        for (int user : Definitions.USERS) {
            State state = user == caller || dice.nextInt(4) == 0 ? State.FREE : pick(List.of(State.values()), dice);
            // No network can connect a call to a radio that is off, or that nobody answers.
            boolean hopeless = priority == EMERGENCY && user == called && (state == State.OFF || state == State.SILENT);
            states.put(user, hopeless ? State.BUSY : state);
        }
        return new Attempt(
                caller,
                called,
                dialsShort,
                priority,
                pick(List.of(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2), dice),
                dice.nextInt(6) == 0,
                dice.nextBoolean() ? Verdict.ACCEPT : pick(List.of(Verdict.values()), dice),
                states);
    }

    boolean isEmergency() {
        return priority == EMERGENCY;
    }

    private static <T> T pick(List<T> among, Random dice) {
        return among.get(dice.nextInt(among.size()));
    }
}
