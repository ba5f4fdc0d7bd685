package tetra.ss.scenarios.faults;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.lab.call.Audience;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** Grants, revocations, and what listeners ask of AL and DL. */
final class ListeningActions extends Actions {
    private static final List<Tsi> SECOND_LISTENERS = List.of(ONE.tsi(9001), ONE.tsi(9002), TWO.tsi(2101));
    private static final List<Permission> PERMISSIONS = List.of(
            DiscreetListening.LISTEN,
            DiscreetListening.INTRUDE,
            AmbienceListening.LISTEN,
            AmbienceListening.SECOND_LISTENER);

    private final GrantModel model;

    ListeningActions(Story story, GrantModel model) {
        super(story);
        this.model = model;
    }

    @Override
    void offer() {
        story.offer(12, "grants", this::grant);
        story.offer(5, "revocations", this::revoke);
        story.offer(8, "watches", this::watch);
        story.offer(8, "monitors' acts", this::actOnCall);
        story.offer(12, "AL requests", this::askAl);
    }

    /** Mostly in both networks, or little would be allowed between them. */
    void grant() {
        Permission permission = say(pick(PERMISSIONS));
        Tsi holder = say(pick(permission.equals(AmbienceListening.SECOND_LISTENER) ? SECOND_LISTENERS : LISTENERS));
        Tsi target = pick(USERS);
        IdentityRange over = say(
                dice.nextInt(4) == 0
                        ? new IdentityRange(target.mni(), target.ssi(), target.ssi())
                        : IdentityRange.allOf(target.mni()));
        for (Node node : world.nodes.values()) {
            if (dice.nextInt(5) > 0) {
                Optional<Instant> until = dice.nextInt(4) == 0
                        ? Optional.of(world.trueTime().plusSeconds(2 + 5L * dice.nextInt(30)))
                        : Optional.empty();
                say(node.network + until.map(end -> " until " + end).orElse(""));
                CompletionStage<Optional<Long>> id = node.core
                        .grants()
                        .grant(holder, holder, permission, over, until)
                        .handle((made, refused) -> Optional.ofNullable(made).map(Grant::id));
                story.answersToAwait.add(() -> Rig.await(id)
                        .ifPresent(made -> model.add(new GrantModel.Entry(
                                node.network, holder, permission, over, until.orElse(Instant.MAX), made))));
            }
        }
    }

    /** All that one network has given a holder for one purpose, and by choice what is in use. */
    private void revoke() {
        List<GrantModel.Entry> inForce = model.inForce(world.trueTime());
        List<GrantModel.Entry> inUse = inForce.stream()
                .filter(entry -> story.calls.stream().anyMatch(call -> isUsedIn(call, entry)))
                .toList();
        if (inForce.isEmpty() || (inUse.isEmpty() && dice.nextInt(3) > 0)) {
            return;
        }
        GrantModel.Entry chosen = pick(inUse.isEmpty() ? inForce : inUse);
        say(chosen.network + " " + chosen.holder + " " + chosen.permission + " " + chosen.over);
        for (GrantModel.Entry entry : inForce) {
            if (entry.network.equals(chosen.network)
                    && entry.holder.equals(chosen.holder)
                    && entry.permission.equals(chosen.permission)
                    && entry.over.network().equals(chosen.over.network())) {
                world.nodes.get(entry.network).core.grants().revoke(entry.holder, entry.id);
                entry.revoke(world.trueTime());
            }
        }
    }

    private static boolean isUsedIn(Audience call, GrantModel.Entry grant) {
        boolean attached = call.listeners().containsValue(grant.holder);
        if (call.call().mode() != CallMode.ORDINARY) {
            return grant.permission.equals(attached ? AmbienceListening.SECOND_LISTENER : AmbienceListening.LISTEN)
                    && (attached || call.participants().contains(grant.holder));
        }
        return attached
                && grant.permission.equals(
                        call.intruders().contains(grant.holder) ? DiscreetListening.INTRUDE : DiscreetListening.LISTEN);
    }

    private void watch() {
        Tsi target = say(dice.nextInt(5) == 0 ? pick(GROUPS) : pick(USERS));
        Requester monitor = Requester.trusted(say(pick(LISTENERS)));
        DiscreetListening dl = world.nodes.get(target.mni()).service(DiscreetListening.class);
        if (say(dice.nextInt(5) > 0)) {
            Watch.Joining joining = dice.nextInt(4) == 0 ? Watch.Joining.ON_ACCEPTING : Watch.Joining.AT_ONCE;
            dl.activate(monitor, List.of(target), new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, joining, 0));
        } else {
            dl.deactivate(monitor, List.of(target), Set.of(Traffic.SPEECH));
        }
    }

    private void actOnCall() {
        if (story.calls.isEmpty()) {
            return;
        }
        List<Audience> monitored = story.calls.stream()
                .filter(call -> call.call().mode() == CallMode.ORDINARY
                        && !call.listeners().isEmpty())
                .toList();
        Audience call = pick(monitored.isEmpty() ? story.calls : monitored);
        long id = say(call.call().id());
        List<Tsi> hearing = List.copyOf(new TreeSet<>(call.listeners().keySet()));
        Requester monitor =
                Requester.trusted(say(pick(hearing.isEmpty() || dice.nextInt(4) == 0 ? LISTENERS : hearing)));
        DiscreetListening dl =
                nodeOf(pick(List.copyOf(new TreeSet<>(call.participants())))).service(DiscreetListening.class);
        switch (say(dice.nextInt(6))) {
            case 0 -> dl.leave(monitor, id);
            case 1 -> dl.answer(monitor, id, DiscreetListening.Answer.ACCEPT);
            case 2 -> dl.monitor(monitor, id);
            default -> dl.intrude(monitor, id);
        }
    }

    private void askAl() {
        List<Tsi> free = USERS.stream()
                .filter(user -> story.calls.stream()
                        .noneMatch(call -> call.participants().contains(user)))
                .toList();
        Optional<Call> running = story.calls.stream()
                .map(Audience::call)
                .filter(call -> call.mode() == CallMode.LISTEN_TO_CALLED)
                .findFirst();
        if (running.isPresent() && dice.nextBoolean()) {
            Tsi heard = say(running.get().called().identity());
            Tsi first = running.get().caller().identity();
            nodeOf(dice.nextBoolean() ? first : heard)
                    .service(AmbienceListening.class)
                    .addListener(Requester.trusted(first), heard, say(pick(SECOND_LISTENERS)));
            return;
        }
        Tsi listener = say(pick(LISTENERS));
        Tsi target = say(pick(free.isEmpty() || dice.nextInt(5) == 0 ? USERS : free));
        Tsi second = say(pick(SECOND_LISTENERS));
        AmbienceListening al = nodeOf(listener).service(AmbienceListening.class);
        switch (say(dice.nextInt(7))) {
            case 0 -> nodeOf(target).service(AmbienceListening.class).askToBeHeard(Requester.trusted(target), listener);
            case 1 ->
                radio(listener)
                        .send(Setup.to(target.ssi()).carrying("010101 00111 0").pdu(target));
            case 2 -> al.end(Requester.trusted(listener), target);
            default -> al.invoke(Requester.trusted(listener), target, Optional.of(second));
        }
    }
}
