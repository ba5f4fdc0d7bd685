package tetra.ss.bench.national;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallHolding;
import tetra.ss.api.host.CallPreemption;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** A switch that accepts every command and does nothing. Without these abilities, services would leave work out. */
final class Abilities implements HostAbilities, CallRouting, CallHolding, CallPreemption, GroupControl {
    private static final CompletionStage<CommandResult> DONE = completedFuture(CommandResult.DONE);

    static void register(BundleContext context) {
        context.registerService(HostAbilities.class, new Abilities(), null);
    }

    @Override
    public Optional<CallRouting> routing() {
        return Optional.of(this);
    }

    @Override
    public Optional<CallHolding> holding() {
        return Optional.of(this);
    }

    @Override
    public Optional<CallPreemption> preemption() {
        return Optional.of(this);
    }

    @Override
    public Optional<GroupControl> groups() {
        return Optional.of(this);
    }

    @Override
    public boolean presentsPerRecipient() {
        return true;
    }

    @Override
    public CompletionStage<CommandResult> divert(
            long call, Tsi from, Party to, Diversion.Reason reason, Additions forCaller) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> resume(long call, Additions forCaller) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> reject(long call, DisconnectCause cause, Additions forCaller) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> transfer(long call, Party to, Additions forCaller) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> hold(long call, Tsi user) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> retrieve(long call, Tsi user) {
        return DONE;
    }

    @Override
    public Set<Long> occupying(Tsi user) {
        return Set.of();
    }

    @Override
    public CompletionStage<CommandResult> warn(long call, Tsi recipient, Additions warning) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> release(long call, DisconnectCause cause, Additions parting) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> releaseParty(long call, Tsi user, DisconnectCause cause, Additions parting) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> create(Tsi group) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> delete(Tsi group) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> add(Tsi group, List<Tsi> users, boolean attached) {
        return DONE;
    }

    @Override
    public CompletionStage<CommandResult> remove(Tsi group, List<Tsi> users) {
        return DONE;
    }

    @Override
    public CompletionStage<Set<Tsi>> members(Tsi group) {
        return completedFuture(Set.of());
    }
}
