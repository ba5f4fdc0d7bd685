package tetra.ss.scenarios.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.KitService;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;
import tetra.ss.rig.Rig;

/** One seeded run: bursts of actions, with moves, upgrades and faults among them, and the judge called after each burst. */
final class Interleaving extends Actions {
    private final GrantModel model = new GrantModel();
    private final Judge judge;
    private final ListeningActions listening;
    private final List<Runnable> endsOfUpgrades = new ArrayList<>();
    private boolean linkWasDown;

    Interleaving(World world, long seed, Map<String, Integer> tally) {
        super(new Story(world, seed, tally));
        judge = new Judge(world, model, tally);
        listening = new ListeningActions(story, model);
        listening.offer();
        new CallActions(story).offer();
        offer();
    }

    @Override
    void offer() {
        story.offer(3, "moves", this::move);
        story.offer(4, "upgrades", this::upgrade);
        story.offer(2, "link changes", () -> world.linkIsDown = say(!world.linkIsDown && dice.nextBoolean()));
        story.offer(
                1,
                "disk changes",
                () -> world.nodes.values().forEach(node -> node.store.fail(say(dice.nextInt(6) == 0))));
    }

    void run(int bursts) {
        world.nodes.values().forEach(Interleaving::letDispatcherDefine);
        IntStream.range(0, 12).forEach(unused -> listening.grant());
        for (int burst = 0; burst < bursts; burst++) {
            for (int actions = 1 + dice.nextInt(4); actions > 0; actions--) {
                pick(story.actions).run();
                noteLink();
            }
            settleAndJudge();
            for (int ticks = dice.nextInt(5) == 0 ? 1 + dice.nextInt(8) : 0; ticks > 0; ticks--) {
                tick();
                settleAndJudge();
            }
        }
    }

    private static void letDispatcherDefine(Node node) {
        Tsi dispatcher = Rig.DISPATCHER.identity();
        for (KitService service : node.services()) {
            Permission manage = new Permission(service.service() + ".manage");
            Rig.await(node.core
                    .grants()
                    .grant(dispatcher, dispatcher, manage, IdentityRange.allOf(node.network), Optional.empty()));
        }
    }

    private void settleAndJudge() {
        noteLink();
        for (List<Runnable> due : List.of(endsOfUpgrades, story.answersToAwait)) {
            due.forEach(Runnable::run);
            due.clear();
        }
        settle();
        world.lab.air().takeHeard().forEach(this::countEffects);
        story.calls = world.lab.switchboard().audiences();
        story.addLine("-- quiet");
        try {
            judge.check();
        } catch (AssertionError broken) {
            throw new AssertionError(broken.getMessage() + "\nafter:\n" + story.lastLines(), broken);
        }
    }

    /** Shows that the services act on the calls. */
    private void countEffects(Heard heard) {
        DownlinkPdu pdu = DownlinkPdu.decode(heard.bits());
        Stream.concat(notificationIn(pdu).stream(), pdu.facilities().stream().map(SsPdu::type))
                .forEach(effect -> story.tally.merge("heard " + effect, 1, Integer::sum));
    }

    private static Optional<Notification> notificationIn(DownlinkPdu pdu) {
        if (pdu instanceof DSetup setup) {
            return setup.notification();
        } else if (pdu instanceof DInfo info) {
            return info.notification();
        }
        return pdu instanceof DRelease release ? release.notification() : Optional.empty();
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
        story.addLine("tick");
        story.tally.merge("(ticks)", 1, Integer::sum);
        world.tick();
    }

    private void noteLink() {
        if (world.linkIsDown) {
            linkWasDown = true;
            model.linkIsDown(world.trueTime());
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
}
