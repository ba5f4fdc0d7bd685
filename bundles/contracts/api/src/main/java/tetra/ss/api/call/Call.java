package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Tsi;

/** A call at one moment. The switch owns it, and passes its present state with every event. Immutable. */
public final class Call {
    /** The call priority of an emergency call (TS 100 392-2, 14.8.12). */
    public static final int EMERGENCY_PRIORITY = 15;

    private static final int FIRST_PRE_EMPTIVE_PRIORITY = 12;

    private final long id;
    private final int airIdentifier;
    private final Party caller;
    private final Party called;
    private final BasicService service;
    private final Duplex duplex;
    private final int priority;
    private final int areaSelection;
    private final CallMode mode;
    private final Coverage coverage;
    private final @Nullable Talker talker;
    private final List<Diversion> diversions;
    private final Set<CallOption> options;

    /** Worked out at once, since at a release its parts have long left the processor's cache. */
    private final boolean plain;

    private Call(Builder from) {
        id = from.id;
        airIdentifier = from.airIdentifier;
        caller = from.caller;
        called = from.called;
        service = from.service;
        duplex = from.duplex;
        priority = from.priority;
        areaSelection = from.areaSelection;
        mode = from.mode;
        coverage = from.coverage;
        talker = from.talker;
        diversions = from.diversions;
        options = from.options;
        plain = mode == CallMode.ORDINARY
                && priority < FIRST_PRE_EMPTIVE_PRIORITY
                && !isEmergencyDemand(talker)
                && !caller.isRestricted()
                && !called.isRestricted()
                && diversions.isEmpty()
                && options.isEmpty();
    }

    /**
     * Begins an ordinary simplex call with no priority, no area and nobody talking.
     *
     * @param id above zero, and not used for another call while the switch runs
     */
    public static Builder builder(long id, Party caller, Party called, BasicService service) {
        return new Builder(id, caller, called, service);
    }

    /** Begins a changed copy. */
    public Builder toBuilder() {
        Builder copy = new Builder(id, caller, called, service);
        copy.airIdentifier = airIdentifier;
        copy.duplex = duplex;
        copy.priority = priority;
        copy.areaSelection = areaSelection;
        copy.mode = mode;
        copy.coverage = coverage;
        copy.talker = talker;
        copy.diversions = diversions;
        copy.options = options;
        return copy;
    }

    /** Returns the switch's own number for the call. */
    public long id() {
        return id;
    }

    /** Returns the 14-bit call identifier that radios know the call by. */
    public int airIdentifier() {
        return airIdentifier;
    }

    public Party caller() {
        return caller;
    }

    /** Returns the called user or group; after a diversion, the new one. */
    public Party called() {
        return called;
    }

    public BasicService service() {
        return service;
    }

    public Duplex duplex() {
        return duplex;
    }

    /** Returns the call priority, 0 to 15. */
    public int priority() {
        return priority;
    }

    /**
     * Returns the area selection field of the U-SETUP or, of 8 bits, the selected area number of the ISI set-up (EN 300
     * 392-3-13, 6.6.3). 0 names no area. Send the number that the set-up's decision leaves here to the next network.
     */
    public int areaSelection() {
        return areaSelection;
    }

    public CallMode mode() {
        return mode;
    }

    public Coverage coverage() {
        return coverage;
    }

    /** Returns who holds the floor or, before the call connects, who will. Empty in a duplex call. */
    public Optional<Talker> talker() {
        return Optional.ofNullable(talker);
    }

    /**
     * Returns the call's diversions, oldest first. Their number is the diversion counter. Pass them on to the next
     * network; one that is told only the first, the last and the count repeats the last.
     */
    public List<Diversion> diversions() {
        return diversions;
    }

    /** Returns the party that the caller called, before any diversion. */
    public Party originalCalled() {
        return diversions.isEmpty() ? called : diversions.get(0).from();
    }

    /** Returns the latest diversion, whose reason is why the present called party has the call. */
    public Optional<Diversion> lastDiversion() {
        return diversions.isEmpty() ? Optional.empty() : Optional.of(diversions.get(diversions.size() - 1));
    }

    /** Returns what services have asked of each other for this call. The switch only keeps them. */
    public Set<CallOption> options() {
        return options;
    }

    /** Returns the call for another party, with one more diversion and no options. */
    public Call divertedTo(Party party, Diversion.Reason reason) {
        List<Diversion> all = new ArrayList<>(diversions);
        all.add(new Diversion(called, reason));
        return toBuilder().called(party).diversions(all).options(Set.of()).build();
    }

    /** Tells whether the called party is a group. */
    public boolean isGroupCall() {
        return service.communicationType() != CommunicationType.INDIVIDUAL;
    }

    /** Tells whether a user or gateway holds the floor. In a duplex call everyone does. */
    public boolean isTalking(Tsi user) {
        return duplex == Duplex.DUPLEX
                || (talker != null && talker.party().identity().equals(user));
    }

    /** Tells whether the call, or the demand that won the floor, has emergency priority. */
    public boolean isEmergency() {
        return !plain && (priority == EMERGENCY_PRIORITY || isEmergencyDemand(talker));
    }

    /** The call's part of {@link CallEvent#isPlain}. */
    boolean isPlain() {
        return plain;
    }

    private static boolean isEmergencyDemand(@Nullable Talker talker) {
        return talker != null && talker.priority().orElse(null) == DemandPriority.EMERGENCY;
    }

    /** Names no party, so that a call can be logged. */
    @Override
    public String toString() {
        return "call " + id;
    }

    /**
     * Collects the state of a call. Not thread-safe. A value that does not fit its field is an {@link
     * IllegalArgumentException}.
     */
    public static final class Builder {
        private final long id;
        private int airIdentifier;
        private Party caller;
        private Party called;
        private BasicService service;
        private Duplex duplex = Duplex.SIMPLEX;
        private int priority;
        private int areaSelection;
        private CallMode mode = CallMode.ORDINARY;
        private Coverage coverage = Coverage.EVERYWHERE;
        private @Nullable Talker talker;
        private List<Diversion> diversions = List.of();
        private Set<CallOption> options = Set.of();

        private Builder(long id, Party caller, Party called, BasicService service) {
            if (id <= 0) {
                throw new IllegalArgumentException("call id " + id + " is not above zero");
            }
            this.id = id;
            this.caller = requireNonNull(caller, "caller");
            this.called = requireNonNull(called, "called");
            this.service = requireNonNull(service, "service");
        }

        public Builder airIdentifier(int value) {
            airIdentifier = fitting(value, 14, "call identifier");
            return this;
        }

        public Builder caller(Party value) {
            caller = requireNonNull(value, "caller");
            return this;
        }

        public Builder called(Party value) {
            called = requireNonNull(value, "called");
            return this;
        }

        public Builder service(BasicService value) {
            service = requireNonNull(value, "service");
            return this;
        }

        public Builder duplex(Duplex value) {
            duplex = requireNonNull(value, "duplex");
            return this;
        }

        public Builder priority(int value) {
            priority = fitting(value, 4, "call priority");
            return this;
        }

        public Builder areaSelection(int value) {
            areaSelection = fitting(value, 8, "area selection");
            return this;
        }

        public Builder mode(CallMode value) {
            mode = requireNonNull(value, "mode");
            return this;
        }

        public Builder coverage(Coverage value) {
            coverage = requireNonNull(value, "coverage");
            return this;
        }

        /** Sets who holds the floor; null for nobody. */
        public Builder talker(@Nullable Talker value) {
            talker = value;
            return this;
        }

        public Builder diversions(List<Diversion> value) {
            diversions = List.copyOf(value);
            return this;
        }

        public Builder options(Set<CallOption> value) {
            options = Set.copyOf(value);
            return this;
        }

        public Call build() {
            return new Call(this);
        }

        private static int fitting(int value, int bits, String field) {
            if (value >>> bits != 0) {
                throw new IllegalArgumentException(field + " " + value + " does not fit " + bits + " bits");
            }
            return value;
        }
    }
}
