package tetra.ss.api.host;

import java.util.function.Predicate;

/** The optional things that a switch can do. {@link HostAbilities} says which it does. Later releases may add more. */
public enum Ability {
    /** {@link CallRouting}. */
    ROUTING(host -> host.routing().isPresent()),
    /** {@link CallHolding}. */
    HOLDING(host -> host.holding().isPresent()),
    /** {@link CallPreemption}. */
    PREEMPTION(host -> host.preemption().isPresent()),
    /** {@link CallJoining}. */
    JOINING(host -> host.joining().isPresent()),
    /** {@link GroupControl}. */
    GROUPS(host -> host.groups().isPresent()),
    /** {@link ConfirmedDownlink}. */
    DELIVERY(host -> host.delivery().isPresent()),
    /** {@link HostAbilities#routesShortMessages}. */
    SHORT_MESSAGES(HostAbilities::routesShortMessages),
    /** {@link HostAbilities#reportsFreeUsers}. */
    FREE_USERS(HostAbilities::reportsFreeUsers),
    /** {@link HostAbilities#presentsPerRecipient}. */
    PRESENTATION(HostAbilities::presentsPerRecipient);

    @SuppressWarnings("ImmutableEnumChecker") // None of them has state.
    private final Predicate<HostAbilities> offered;

    Ability(Predicate<HostAbilities> offered) {
        this.offered = offered;
    }

    /** Tells whether a switch has this ability. */
    public boolean isOfferedBy(HostAbilities host) {
        return offered.test(host);
    }
}
