package tetra.ss.core;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.Counters;

/**
 * The switch's directory as core's own routeing uses it. A look-up that throws would leave an event undecided and its
 * call hanging, so it counts as one about a stranger who is at home. Services get the switch's own, and fail closed.
 */
final class GuardedDirectory implements Directory {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedDirectory.class);

    private final Directory host;
    private final Counters counters;
    private final Mni network;

    GuardedDirectory(Directory host, Counters counters) {
        this.host = host;
        this.counters = counters;
        network = host.network();
    }

    @Override
    public Mni network() {
        return network;
    }

    @Override
    public Kind kindOf(Tsi identity) {
        return ask(() -> host.kindOf(identity), Kind.UNKNOWN);
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return ask(() -> host.isMember(user, group), false);
    }

    @Override
    public Optional<Set<Tsi>> groupsOf(Tsi user) {
        return ask(() -> host.groupsOf(user), Optional.empty());
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return ask(() -> host.subscribes(identity, service, traffic), false);
    }

    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return ask(() -> host.shortNumber(user, number), Optional.empty());
    }

    @Override
    public Optional<Party.Presentation> presentationOf(Tsi user) {
        return ask(() -> host.presentationOf(user), Optional.empty());
    }

    @Override
    public Mni servingNetwork(Tsi identity) {
        return ask(() -> host.servingNetwork(identity), identity.mni());
    }

    @Override
    public Set<Mni> attachedIn(Tsi group) {
        return ask(() -> host.attachedIn(group), Set.of(group.mni()));
    }

    @Override
    public boolean isReachable(Tsi user) {
        return ask(() -> host.isReachable(user), false);
    }

    @Override
    public Mni farEnd(Call call, Tsi user) {
        return ask(() -> host.farEnd(call, user), network);
    }

    @Override
    public Mni controller(Call call) {
        return ask(() -> host.controller(call), network);
    }

    private <T> T ask(Supplier<T> lookUp, T otherwise) {
        try {
            return requireNonNull(lookUp.get());
        } catch (RuntimeException | Error e) {
            if (Long.bitCount(counters.count("faults.directory")) == 1) {
                // The message could name someone who is listened to.
                LOG.error("The switch's Directory threw {}", e.getClass().getName());
            }
            return otherwise;
        }
    }
}
