package tetra.ss.core.command;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.service.Descriptor;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Deadlines;

/** The switch's {@link HostAbilities}, which may be absent, throw or never answer. */
public final class SwitchAbilities implements ProblemSource {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchAbilities.class);

    private final Supplier<@Nullable HostAbilities> host;
    private final ServiceRegistry registry;
    private final Deadlines deadlines;
    private final Counters counters;

    public SwitchAbilities(
            Supplier<@Nullable HostAbilities> host, ServiceRegistry registry, Deadlines deadlines, Counters counters) {
        this.host = host;
        this.registry = registry;
        this.deadlines = deadlines;
        this.counters = counters;
    }

    /** Tells whether the switch has an ability, from any thread. */
    public boolean has(Ability ability) {
        return ask(ability::isOfferedBy, false);
    }

    /** Names each feature that a running service has lost, and each absent service whose calls core rejects. */
    @Override
    public List<Problem> problems() {
        List<Problem> found = new ArrayList<>();
        for (ServiceSlot slot : registry.slots()) {
            Descriptor descriptor = slot.descriptor().orElse(null);
            if (!registry.isLicensed(slot)) {
                continue;
            }
            if (descriptor != null && slot.isUsable()) {
                descriptor.abilities().entrySet().stream()
                        .filter(used -> !has(used.getKey()))
                        .forEach(used -> found.add(Problem.warning(
                                slot.name() + " works without " + used.getValue() + ": the switch lacks the ability "
                                        + used.getKey(),
                                "Use a host adapter that offers it, if you need that feature")));
            } else if (slot.rejectedWhileFaulty().isPresent() && !slot.isAway()) {
                found.add(Problem.critical(
                        slot.name() + " is absent or hangs, so the calls of everyone whom it restricts are rejected",
                        "Start it again, or roll it back. To let those calls through, remove it with ss:undeploy"));
            }
        }
        return found;
    }

    /** Asks the switch something. One that throws gives the fallback. */
    <T> T ask(Function<HostAbilities, T> question, T otherwise) {
        try {
            return requireNonNull(question.apply(Objects.requireNonNullElse(host.get(), HostAbilities.NONE)));
        } catch (RuntimeException | Error e) {
            if (Long.bitCount(counters.count("faults.host-abilities")) == 1) {
                // The message could name someone who is listened to.
                LOG.error("The switch's HostAbilities threw {}", e.getClass().getName());
            }
            return otherwise;
        }
    }

    /** Gives a command, and carries on with its result on core's thread. */
    <A> void give(
            Function<HostAbilities, Optional<A>> ability,
            Function<A, CompletionStage<CommandResult>> command,
            Consumer<CommandResult> then) {
        settle(
                abilities -> ability.apply(abilities)
                        .map(found -> requireNonNull(command.apply(found)))
                        .orElseGet(() -> completedFuture(CommandResult.NOT_SUPPORTED)),
                CommandResult.FAILED,
                then);
    }

    /** Likewise for any answer, with the fallback if the switch throws, fails or takes too long. */
    <T> void settle(Function<HostAbilities, CompletionStage<T>> question, T otherwise, Consumer<T> then) {
        deadlines.settle(
                ask(question, completedFuture(otherwise)),
                answer -> then.accept(Objects.requireNonNullElse(answer, otherwise)),
                fault -> then.accept(otherwise));
    }
}
