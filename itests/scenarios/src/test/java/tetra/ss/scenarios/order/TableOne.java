package tetra.ss.scenarios.order;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import tetra.ss.scenarios.order.Attempt.State;
import tetra.ss.scenarios.order.Definitions.Limits;
import tetra.ss.scenarios.order.Outcome.Connection;
import tetra.ss.scenarios.order.Outcome.Ending;
import tetra.ss.scenarios.services.Service;

/**
 * A model of EN 300 392-9 table 1 and its notes, for one call. It uses nothing of the product. Clauses are those of the
 * parts of EN 300 392. Where they leave a choice, it follows the service's README.
 */
final class TableOne {
    /** The rules that the seeds must reach. */
    enum Rule {
        SHORT_NUMBER_OVERRIDES,
        PPC_LOWERS_PRIORITY,
        PC_CHANGES_PRIORITY,
        BOC_BARS_FORWARDING,
        CAD_BEFORE_AS,
        CAD_OVERRIDES_BOC,
        CAD_OVERRIDES_BIC,
        PC_APPLIES_TO_DISPATCHER,
        RESTRICTED,
        BIC_BEFORE_CFU,
        CFU,
        CFB,
        CFNRY,
        CFNRC,
        BUSY_IS_NOT_NO_REPLY,
        CFNRY_AFTER_CW,
        CW_BEFORE_CFB,
        PPC_BEFORE_CW,
        HELD,
        PPC_TAKES_USER,
        PPC_BEFORE_CFB,
        PPC_TAKES_CHANNEL,
        EMERGENCY_PASSES_BARRING,
        AL_GIVES_WAY,
        DYNAMIC_GROUP,
        NAMED,
        MONITORED
    }

    static final int CHANNEL_HOLDER = 1021;

    final Set<Rule> applied = EnumSet.noneOf(Rule.class);

    private final Definitions defined;
    private final Attempt call;
    private final int caller;
    private final List<Integer> forwarders = new ArrayList<>();
    private final Set<Integer> offeredTo = new TreeSet<>();
    private final Set<Integer> gaveWay = new TreeSet<>();
    private Set<String> overrides = Set.of();
    private Optional<Set<Integer>> area = Optional.empty();
    private int party;
    private int priority;
    private int authorizations;
    private int authorizedFor;
    private boolean forwardedPastBarring;
    private boolean holdsOtherCall;

    TableOne(Definitions defined, Attempt call) {
        this.defined = defined;
        this.call = call;
        caller = call.caller();
        party = call.called();
        priority = call.priority();
    }

    Outcome outcome() {
        Ending ending = call.isEmergency() ? emergency() : outgoing();
        Optional<Connection> connection = ending == Ending.CONNECTED ? Optional.of(connection()) : Optional.empty();
        return new Outcome(ending, offeredTo, gaveWay, authorizations, connection);
    }

    /** Nothing in the table stops it. */
    private Ending emergency() {
        note(
                Rule.EMERGENCY_PASSES_BARRING,
                bars(defined.barredOutgoing, caller, party) || bars(defined.barredIncoming, party, caller));
        return isGroup() ? connectGroup() : ring();
    }

    /** The right column: SNA, PPC, CAD, BOC, AS, PC. */
    private Ending outgoing() {
        if (call.dialsShort()) {
            overrides = defined.shortNumbers.get(caller).options();
        }
        holdPriority(limit(defined.priorityLimits));
        boolean intercepted = defined.interceptedOutgoing.contains(caller) && !isOverridden("override-outgoing-cad");
        boolean barred = bars(defined.barredOutgoing, caller, party) && !isOverridden("override-boc");
        note(Rule.CAD_OVERRIDES_BOC, intercepted && barred);
        if (barred && !intercepted) {
            return Ending.BARRED_OUTGOING;
        }
        if (call.area() != 0 && defined.has(Service.AS)) {
            area = Optional.ofNullable(call.area() == Definitions.DEFINED_AREA ? defined.areas.get(caller) : null);
            if (area.isEmpty()) {
                return Ending.OUTSIDE_AREA;
            }
        }
        return intercepted ? authorize(this::incoming) : incoming();
    }

    /** The left column: PPC, PC, CAD, BIC, CFU, CW, CFB, CFNRy, CFNRc. Each forwarded-to party starts at its top. */
    private Ending incoming() {
        if (isGroup()) {
            holdPriority(Optional.ofNullable(defined.priorityLimits.get(party)));
        }

        boolean barred = bars(defined.barredIncoming, party, caller) && !isOverridden("override-bic");
        if (defined.interceptedIncoming.contains(party) && !isOverridden("override-incoming-cad")) {
            note(Rule.CAD_OVERRIDES_BIC, barred);
            // 10-6, 4.3.11: the same dispatcher is not asked about the same call again.
            return authorizedFor == party ? pastBarring() : authorize(this::pastBarring);
        }
        if (barred) {
            note(Rule.BIC_BEFORE_CFU, forwardedTo("unconditional").isPresent());
            return Ending.BARRED_INCOMING;
        }
        return pastBarring();
    }

    private Ending pastBarring() {
        return forward("unconditional", Rule.CFU)
                .orElseGet(() -> isGroup() ? unlessRefused(this::connectGroup) : offerToUser());
    }

    /** 10-6, 4.2.2.2 */
    private Ending authorize(Supplier<Ending> onward) {
        authorizations++;
        authorizedFor = party;
        return switch (call.verdict()) {
            case ACCEPT -> onward.get();
            case REJECT -> Ending.REJECTED_BY_DISPATCHER;
            case IGNORE -> Ending.NO_REPLY;
            case TAKE -> {
                // Note 1: the call keeps the priority that PC gave it.
                note(Rule.PC_APPLIES_TO_DISPATCHER, applied.contains(Rule.PC_CHANGES_PRIORITY));
                forwarders.add(party);
                party = Definitions.DISPATCHER;
                note(
                        Rule.CAD_BEFORE_AS,
                        area.filter(sites -> !sites.contains(Definitions.DISPATCHERS_SITE))
                                .isPresent());
                // The dispatcher's time runs out sooner than that of the queue.
                yield unlessForwardedPastBarring(() -> obtainsChannel() ? Ending.CONNECTED : Ending.NO_REPLY);
            }
        };
    }

    private Ending offerToUser() {
        State state = call.states().get(party);
        if (state == State.OFF) {
            return forward("not-reachable", Rule.CFNRC).orElseGet(() -> unlessRefused(() -> Ending.NOT_REACHABLE));
        }
        if (!state.isBusy() || takesUser(party)) {
            return unlessRefused(this::ring);
        }
        if (defined.waiting.contains(party)) {
            return unlessRefused(this::waitForUser);
        }
        // Note 2: without CW, a busy user's CFNRy is not invoked.
        note(Rule.BUSY_IS_NOT_NO_REPLY, forwardedTo("no-reply").isPresent());
        return busy();
    }

    private Ending waitForUser() {
        note(Rule.CW_BEFORE_CFB, forwardedTo("busy").isPresent());
        offeredTo.add(party);
        return switch (call.states().get(party)) {
            case BUSY_AND_REFUSING -> busy();
            case BUSY_BUT_WILLING -> {
                holdsOtherCall = defined.has(Service.HOLD);
                yield call.congested() ? Ending.NO_CHANNEL : Ending.CONNECTED;
            }
            // Note 2: CFNRy ends the wait.
            default -> forward("no-reply", Rule.CFNRY_AFTER_CW).orElse(Ending.NO_REPLY);
        };
    }

    private Ending busy() {
        return forward("busy", Rule.CFB).orElseGet(() -> unlessRefused(() -> Ending.BUSY));
    }

    private Ending ring() {
        State state = call.states().get(party);
        if (state.isBusy()) {
            gaveWay.add(party);
            note(Rule.PPC_BEFORE_CW, !call.isEmergency() && defined.waiting.contains(party));
            note(Rule.PPC_TAKES_USER, !call.isEmergency());
            note(Rule.PPC_BEFORE_CFB, !call.isEmergency() && forwardedTo("busy").isPresent());
        }
        note(Rule.AL_GIVES_WAY, isUnderAl(party));
        if (!obtainsChannel()) {
            return Ending.NO_CHANNEL;
        }
        offeredTo.add(party);
        return state == State.SILENT ? forward("no-reply", Rule.CFNRY).orElse(Ending.NO_REPLY) : Ending.CONNECTED;
    }

    private Ending connectGroup() {
        if (!obtainsChannel()) {
            return Ending.NO_CHANNEL;
        }
        note(Rule.DYNAMIC_GROUP, party == Definitions.DYNAMIC_GROUP);
        for (int member : membersReached()) {
            offeredTo.add(member);
            if (call.states().get(member).isBusy()) {
                gaveWay.add(member);
            }
        }
        return Ending.CONNECTED;
    }

    private List<Integer> membersReached() {
        return defined.groups.get(party).stream()
                .filter(member -> member != caller && call.states().get(member) != State.OFF && isInArea(member))
                .filter(member -> call.isEmergency()
                        || (call.states().get(member).isBusy()
                                ? area.isEmpty() && takesUser(member)
                                : !isUnderAl(member)))
                .toList();
    }

    private Optional<Ending> forward(String kind, Rule rule) {
        return forwardedTo(kind).map(next -> {
            applied.add(rule);
            forwarders.add(party);
            forwardedPastBarring |= bars(defined.barredOutgoing, party, next);
            party = next;
            overrides = Set.of();
            return incoming();
        });
    }

    /** A call never returns to its caller, or to a party that has forwarded it. */
    private Optional<Integer> forwardedTo(String kind) {
        return Optional.ofNullable(
                        defined.forwardings.getOrDefault(kind, Map.of()).get(party))
                .filter(next -> next != caller && !forwarders.contains(next));
    }

    /** PPC comes before PC in both columns, and a priority that it allows stands (12-16, 5.3.3.1). */
    private void holdPriority(Optional<Limits> ordinary) {
        Optional<Integer> preEmptive = limit(defined.preEmptiveLimits);
        int held = held(priority, preEmptive, ordinary);
        note(
                priority >= 12 && preEmptive.isPresent() ? Rule.PPC_LOWERS_PRIORITY : Rule.PC_CHANGES_PRIORITY,
                held != priority);
        priority = held;
    }

    private static int held(int asked, Optional<Integer> preEmptive, Optional<Limits> ordinary) {
        if (asked >= 12 && preEmptive.isPresent()) {
            return Math.min(asked, preEmptive.get());
        }
        return ordinary.map(limits -> Math.max(limits.low(), Math.min(asked, limits.high())))
                .orElse(asked);
    }

    private <T> Optional<T> limit(Map<Integer, T> limits) {
        return Optional.ofNullable(limits.get(isGroup() && limits.containsKey(party) ? party : caller));
    }

    private boolean mayPreEmpt(int from) {
        return priority >= from && limit(defined.preEmptiveLimits).orElse(0) >= from;
    }

    /** 12-16, table 36: 14 takes the called user, from a call of lower priority. */
    private boolean takesUser(int user) {
        int theirs = held(
                call.states().get(user).priorityAskedFor(),
                Optional.ofNullable(defined.preEmptiveLimits.get(user)),
                Optional.ofNullable(defined.priorityLimits.get(user)));
        return mayPreEmpt(14) && theirs < priority;
    }

    /** 12-16, table 36: 12 and above take resources. */
    private boolean obtainsChannel() {
        if (call.congested() && (call.isEmergency() || mayPreEmpt(12))) {
            gaveWay.add(CHANNEL_HOLDER);
            note(Rule.PPC_TAKES_CHANNEL, !call.isEmergency());
        }
        return !call.congested() || gaveWay.contains(CHANNEL_HOLDER);
    }

    private Connection connection() {
        List<Integer> called = isGroup() ? membersReached() : List.of(party);
        List<Integer> parties = new ArrayList<>(called);
        parties.add(caller);
        // 10-6, 4.3.3: the dispatcher sees through CLIR.
        boolean shown = !defined.restricted.contains(caller) || party == Definitions.DISPATCHER;
        note(Rule.RESTRICTED, !shown);
        boolean named = shown && defined.toldNames.contains(party);
        boolean monitored = isAnyWatched(parties)
                || (isAnyWatched(forwarders) && (defined.granted.contains(caller) || defined.granted.contains(party)));
        note(Rule.HELD, holdsOtherCall);
        note(Rule.NAMED, named);
        note(Rule.MONITORED, monitored);
        return new Connection(party, priority, shown && !called.isEmpty(), named, monitored, holdsOtherCall);
    }

    private boolean isAnyWatched(Collection<Integer> users) {
        return defined.has(Service.DL)
                && users.stream().anyMatch(user -> defined.wanted.contains(user) && defined.granted.contains(user));
    }

    private boolean isUnderAl(int user) {
        return defined.has(Service.AL)
                && call.states().get(user) == State.LISTENED_TO
                && defined.granted.contains(user);
    }

    private boolean isOverridden(String option) {
        note(Rule.SHORT_NUMBER_OVERRIDES, overrides.contains(option));
        return overrides.contains(option);
    }

    /** Once the last party is known: they must be in the area. */
    private Ending unlessRefused(Supplier<Ending> otherwise) {
        if (!isGroup() && call.states().get(party) != State.OFF && !isInArea(party)) {
            return Ending.OUTSIDE_AREA;
        }
        return unlessForwardedPastBarring(otherwise);
    }

    /** 10-18, 4.3.6 to 4.3.9 */
    private Ending unlessForwardedPastBarring(Supplier<Ending> otherwise) {
        note(Rule.BOC_BARS_FORWARDING, forwardedPastBarring);
        return forwardedPastBarring ? Ending.BARRED_OUTGOING : otherwise.get();
    }

    private boolean isInArea(int user) {
        return area.map(sites -> sites.contains(Definitions.SITES.get(user))).orElse(true);
    }

    private boolean isGroup() {
        return defined.groups.containsKey(party);
    }

    private static boolean bars(Map<Integer, Set<Integer>> rules, int served, int other) {
        return rules.getOrDefault(served, Set.of()).contains(other);
    }

    private void note(Rule rule, boolean applies) {
        if (applies) {
            applied.add(rule);
        }
    }
}
