package tetra.ss.scenarios.faults;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cf.api.CallForwarding;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Scope;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Restriction;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.hold.api.CallHold;
import tetra.ss.lab.call.Audience;
import tetra.ss.lab.radio.Radio;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.ShortNumberAddressing;

/** One seeded run: bursts of actions, none of which waits for another, with the judge called after each burst. */
final class Interleaving {
    private static final Mni ONE = new Mni(901, 1);
    private static final Mni TWO = new Mni(901, 2);
    private static final List<Tsi> USERS =
            List.of(ONE.tsi(1001), ONE.tsi(1002), ONE.tsi(1003), TWO.tsi(1101), TWO.tsi(1102));
    private static final List<Tsi> GROUPS = List.of(ONE.tsi(2001), TWO.tsi(2101), ONE.tsi(2500));
    private static final List<Tsi> LISTENERS = List.of(ONE.tsi(9001), ONE.tsi(9002), TWO.tsi(1102));
    private static final List<Tsi> SECOND_LISTENERS = List.of(ONE.tsi(9001), ONE.tsi(9002), TWO.tsi(2101));
    private static final List<Permission> PERMISSIONS = List.of(
            DiscreetListening.LISTEN,
            DiscreetListening.INTRUDE,
            AmbienceListening.LISTEN,
            AmbienceListening.SECOND_LISTENER);

    private final World world;
    private final Random dice;
    private final Map<String, Integer> tally;
    private final GrantModel model = new GrantModel();
    private final Judge judge;
    private final List<Runnable> weighted = new ArrayList<>();
    private final List<String> story = new ArrayList<>();
    private final List<Runnable> endsOfUpgrades = new ArrayList<>();
    private final List<Runnable> answersToAwait = new ArrayList<>();
    private List<Audience> calls = List.of();
    private boolean linkWasDown;

    Interleaving(World world, long seed, Map<String, Integer> tally) {
        this.world = world;
        this.tally = tally;
        dice = new Random(seed);
        judge = new Judge(world, model, tally);
        offer(7, "calls", this::call);
        offer(8, "hang-ups", this::hangUp);
        offer(12, "grants", this::grant);
        offer(5, "revocations", this::revoke);
        offer(8, "watches", this::watch);
        offer(8, "monitors' acts", this::actOnCall);
        offer(12, "AL requests", this::askAl);
        offer(3, "forwardings", this::forward);
        offer(2, "priority calls", this::callWithPriority);
        offer(1, "call waiting", this::setWaiting);
        offer(4, "holds", this::hold);
        offer(2, "short numbers", this::dialShort);
        offer(1, "barrings", this::bar);
        offer(1, "restrictions", this::restrict);
        offer(3, "group assignments", this::assignGroup);
        offer(2, "authorizations", this::authorize);
        offer(3, "moves", this::move);
        offer(4, "upgrades", this::upgrade);
        offer(2, "link changes", () -> world.linkIsDown = say(!world.linkIsDown && dice.nextBoolean()));
        offer(
                1,
                "disk changes",
                () -> world.nodes.values().forEach(node -> node.store.fail(say(dice.nextInt(6) == 0))));
    }

    void run(int bursts) {
        Tsi dispatcher = ONE.tsi(9001);
        Rig.await(world.nodes
                .get(ONE)
                .core
                .grants()
                .grant(dispatcher, dispatcher, DynamicGroups.MANAGE, IdentityRange.allOf(ONE), Optional.empty()));
        IntStream.range(0, 12).forEach(unused -> grant());
        for (int burst = 0; burst < bursts; burst++) {
            for (int actions = 1 + dice.nextInt(4); actions > 0; actions--) {
                pick(weighted).run();
                noteLink();
            }
            settleAndJudge();
            for (int ticks = dice.nextInt(5) == 0 ? 1 + dice.nextInt(8) : 0; ticks > 0; ticks--) {
                tick();
                settleAndJudge();
            }
        }
    }

    private void settleAndJudge() {
        noteLink();
        for (List<Runnable> due : List.of(endsOfUpgrades, answersToAwait)) {
            due.forEach(Runnable::run);
            due.clear();
        }
        settle();
        world.lab.air().takeHeard();
        calls = world.lab.switchboard().audiences();
        story.add("-- quiet");
        try {
            judge.check();
        } catch (AssertionError broken) {
            throw new AssertionError(
                    broken.getMessage() + "\nafter:\n"
                            + String.join("\n", story.subList(Math.max(0, story.size() - 40), story.size())),
                    broken);
        }
    }

    /** A core that has asked over a dead link is busy until it gives up, so time must pass. */
    private void settle() {
        CompletableFuture<Boolean> quiet = CompletableFuture.supplyAsync(
                () -> {
                    world.lab.settle();
                    return true;
                },
                task -> new Thread(task).start());
        while (linkWasDown && !Rig.await(quiet.copy().completeOnTimeout(false, 40, TimeUnit.MILLISECONDS))) {
            tick();
            noteLink();
        }
        quiet.join();
        world.lab.settle();
        linkWasDown = world.linkIsDown;
    }

    private void tick() {
        story.add("tick");
        tally.merge("(ticks)", 1, Integer::sum);
        world.tick();
    }

    private void noteLink() {
        if (world.linkIsDown) {
            linkWasDown = true;
            model.linkIsDown(world.trueTime());
        }
    }

    private void call() {
        Tsi called = say(dice.nextInt(3) == 0 ? pick(GROUPS) : pick(USERS));
        Setup setup = Setup.to(called.ssi());
        radio(pick(USERS)).send((say(dice.nextInt(8) == 0) ? setup.emergency() : setup).pdu(called));
    }

    private void forward() {
        Tsi served = say(pick(USERS));
        CallForwarding cf = world.nodes.get(served.mni()).service(CallForwarding.class);
        if (say(dice.nextInt(3) > 0)) {
            Tsi to = say(dice.nextInt(5) == 0 ? pick(GROUPS) : pick(USERS));
            cf.activate(
                    Requester.trusted(served),
                    List.of(served),
                    Forwarding.of(say(pick(List.of(Condition.values()))), to));
        } else {
            cf.deactivate(Requester.trusted(served), List.of(served), Scope.ALL);
        }
    }

    private void callWithPriority() {
        Tsi caller = pick(USERS);
        Node home = world.nodes.get(caller.mni());
        boolean preEmpts = say(dice.nextInt(4) > 0);
        CallPriorities service =
                preEmpts ? home.service(CallPriorities.PreEmptive.class) : home.service(CallPriorities.Ordinary.class);
        service.define(Rig.DISPATCHER, List.of(caller), CallPriorities.Definition.of(Limits.upTo(preEmpts ? 14 : 5)));
        Tsi called = say(dice.nextInt(4) == 0 ? pick(GROUPS) : pick(USERS));
        radio(caller).send(Setup.to(called.ssi()).priority(14).pdu(called));
    }

    private void restrict() {
        Tsi served = say(pick(USERS));
        Restriction mode = say(pick(List.of(Restriction.values())));
        world.nodes
                .get(served.mni())
                .service(CallIdentification.class)
                .define(
                        Rig.DISPATCHER,
                        List.of(served),
                        tetra.ss.ci.api.Definition.NONE
                                .withClir(mode)
                                .withColp(true)
                                .withOverridesClir(say(dice.nextBoolean())));
    }

    private void setWaiting() {
        Tsi served = say(pick(USERS));
        CallWaiting cw = world.nodes.get(served.mni()).service(CallWaiting.class);
        if (say(dice.nextInt(4) > 0)) {
            cw.activate(Requester.trusted(served), List.of(served));
        } else {
            cw.deactivate(Requester.trusted(served), List.of(served));
        }
    }

    private void hold() {
        if (!calls.isEmpty()) {
            Audience call = pick(calls);
            Tsi user = say(pick(List.copyOf(new TreeSet<>(call.participants()))));
            Optional<Long> id = Optional.of(say(call.call().id()));
            CallHold hold = nodeOf(user).service(CallHold.class);
            if (say(dice.nextBoolean())) {
                hold.hold(Requester.trusted(user), List.of(user), id);
            } else {
                hold.retrieve(Requester.trusted(user), List.of(user), id);
            }
        }
    }

    /** The dispatcher is a radio with no grant to listen, and also tries the calls that are listened to. */
    private void authorize() {
        Tsi served = say(pick(USERS));
        Requester dispatcher = Requester.trusted(USERS.get(2));
        CallAuthorization cad = world.nodes.get(served.mni()).service(CallAuthorization.class);
        if (say(dice.nextBoolean())) {
            CallDirection direction = say(pick(List.of(CallDirection.values())));
            cad.define(
                    Rig.DISPATCHER, List.of(served), tetra.ss.cad.api.Restriction.of(direction, dispatcher.identity()));
        } else {
            cad.remove(Rig.DISPATCHER, List.of(served), Set.of());
        }
        boolean takes = say(dice.nextBoolean());
        LongConsumer decide = takes ? id -> cad.take(dispatcher, id) : id -> cad.accept(dispatcher, id);
        calls.forEach(connected -> decide.accept(connected.call().id()));
        CompletionStage<?> decided =
                cad.calls(dispatcher).thenAccept(all -> all.forEach(each -> decide.accept(each.call())));
        answersToAwait.add(() -> Rig.await(decided.handle((done, refused) -> true)));
    }

    /** The call does not wait for the definition, so it may find the number's last meaning, or none. */
    private void dialShort() {
        Tsi user = pick(USERS);
        Entry entry = Entry.of(7, say(dice.nextInt(4) == 0 ? pick(GROUPS) : pick(USERS)));
        world.nodes
                .get(user.mni())
                .service(ShortNumberAddressing.class)
                .define(Requester.trusted(user), List.of(user), entry, dice.nextBoolean());
        radio(user).send(Setup.toShortNumber(entry.number()).pdu());
    }

    private void bar() {
        Tsi served = say(pick(USERS));
        Tsi other = say(pick(USERS));
        Rule rule = Rule.barring(List.of(new IdentityRange(other.mni(), other.ssi(), other.ssi())), List.of());
        Node home = world.nodes.get(served.mni());
        CallBarring barring = say(dice.nextBoolean())
                ? home.service(CallBarring.Outgoing.class)
                : home.service(CallBarring.Incoming.class);
        barring.define(Rig.DISPATCHER, List.of(served), new CallBarring.Definition(Set.of(), rule, true, false));
    }

    /** A listener may be made a member too. */
    private void assignGroup() {
        DynamicGroups dgna = world.nodes.get(ONE).service(DynamicGroups.class);
        Requester dispatcher = Requester.trusted(ONE.tsi(9001));
        Tsi group = ONE.tsi(2500);
        List<Tsi> radios = say(List.of(pick(USERS), pick(dice.nextInt(4) == 0 ? LISTENERS : USERS)));
        switch (say(dice.nextInt(8))) {
            case 0 -> dgna.delete(dispatcher, List.of(group));
            case 1, 2 -> dgna.deassign(dispatcher, radios, group);
            default -> {
                dgna.define(dispatcher, List.of(group), Definition.PLAIN);
                dgna.assign(dispatcher, radios, Assignment.of(group));
            }
        }
    }

    private void hangUp() {
        if (!calls.isEmpty()) {
            Audience call = pick(calls);
            List<Tsi> audience = Stream.concat(call.participants().stream(), call.listeners().keySet().stream())
                    .sorted()
                    .toList();
            radio(pick(audience)).send(UDisconnect.of(say(call.call().airIdentifier()), DisconnectCause.USER_REQUEST));
        }
    }

    /** Mostly in both networks, or little would be allowed between them. */
    private void grant() {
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
                answersToAwait.add(() -> Rig.await(id)
                        .ifPresent(made -> model.add(new GrantModel.Entry(
                                node.network, holder, permission, over, until.orElse(Instant.MAX), made))));
            }
        }
    }

    /** All that one network has given a holder for one purpose, and by choice what is in use. */
    private void revoke() {
        List<GrantModel.Entry> inForce = model.inForce(world.trueTime());
        List<GrantModel.Entry> inUse = inForce.stream()
                .filter(entry -> calls.stream().anyMatch(call -> isUsedIn(call, entry)))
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
        if (calls.isEmpty()) {
            return;
        }
        List<Audience> monitored = calls.stream()
                .filter(call -> call.call().mode() == CallMode.ORDINARY
                        && !call.listeners().isEmpty())
                .toList();
        Audience call = pick(monitored.isEmpty() ? calls : monitored);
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
                .filter(user ->
                        calls.stream().noneMatch(call -> call.participants().contains(user)))
                .toList();
        Optional<Call> running = calls.stream()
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

    /** The radio is asked where it is only while the switch is quiet. */
    private void move() {
        settleAndJudge();
        Radio radio = radio(pick(USERS));
        if (say(dice.nextInt(3) > 0)) {
            world.lab.migrate(radio, say(radio.serving().equals(ONE) ? TWO : ONE));
        } else {
            world.lab.power(radio, false);
            world.lab.power(radio, true);
        }
        settleAndJudge();
    }

    private void upgrade() {
        if (endsOfUpgrades.isEmpty()) {
            Class<?> service = pick(Node.SERVICES);
            say(service.getSimpleName());
            endsOfUpgrades.add(
                    world.nodes.get(say(pick(List.of(ONE, TWO)))).beginUpgrade(service, say(dice.nextBoolean())));
        }
    }

    private Node nodeOf(Tsi user) {
        return world.nodes.get(world.lab.first().servingNetwork(user));
    }

    private Radio radio(Tsi user) {
        return world.lab.air().radio(say(user));
    }

    private void offer(int weight, String name, Runnable action) {
        weighted.addAll(Collections.nCopies(weight, () -> {
            story.add(name + ":");
            tally.merge("(" + name + ")", 1, Integer::sum);
            action.run();
        }));
    }

    /** Adds a choice to the story that a failure tells. */
    private <T> T say(T choice) {
        if (!story.isEmpty()) {
            story.set(story.size() - 1, story.get(story.size() - 1) + " " + choice);
        }
        return choice;
    }

    private <T> T pick(List<T> among) {
        return among.get(dice.nextInt(among.size()));
    }
}
