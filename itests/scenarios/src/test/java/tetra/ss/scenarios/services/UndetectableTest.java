package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.boc.Boc;
import tetra.ss.boc.BocConfig;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.UCallRestore;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

class UndetectableTest {
    private static final int STEPS = 80;
    private static final int SHORT_NUMBER = 7;
    private static final int[] RADIOS = {1001, 1002, 1003, 1004, 1005};
    private static final int[] PARTIES = {1001, 1002, 1003, 1004, 1005, 2001, 2002, 2500};
    private static final List<Integer> MONITORS = List.of(9001, 9002);

    @Property(tries = 40, seed = "39212", shrinking = ShrinkingMode.OFF)
    void everyOtherRadioHearsTheSameBitsInTheSameOrder(@ForAll long seed) {
        List<Heard> watched = play(seed, true);
        assertThat(watched)
                .as("the monitors hear calls")
                .anyMatch(heard -> isMonitor(heard) && heard.pdu() instanceof DSetup);
        assertThat(watched.stream().filter(heard -> !isMonitor(heard))).containsExactlyElementsOf(play(seed, false));
    }

    @Test
    void aWatchedCallNeverWaitsForTheAuditRecord() {
        try (Rig rig = new Rig()) {
            Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));
            Rig.await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
            rig.lab().settle();
            rig.store().stall();
            List<Heard> heard = new CopyOnWriteArrayList<>();
            Callable<List<String>> listener = () -> {
                heard.addAll(rig.lab().air().takeHeard());
                return new Hearing(heard).typesBy(1002);
            };
            rig.radio(1001).send(Setup.to(1002).pdu());
            await().until(listener, types -> types.contains("D-CONNECT ACKNOWLEDGE"));
            rig.radio(1001).send(UTxCeased.of(1));
            await().until(listener, types -> types.contains("D-TX CEASED"));
            assertThat(heard).noneMatch(UndetectableTest::isMonitor);

            rig.store().resume();
            rig.lab().settle();
            assertThat(new Hearing(rig.lab().air().takeHeard()).typesBy(9001)).containsExactly("D-SETUP");
        }
    }

    private static boolean isMonitor(Heard heard) {
        return MONITORS.contains(heard.radio().ssi());
    }

    /** Plays random calls, with TPI on and some forwarded or barred. The monitors' doings draw on dice of their own, so both plays make the same calls. */
    private static List<Heard> play(long seed, boolean watching) {
        try (Rig rig = new Rig("group 2002 1003..1005", "grant 9002 dl.listen all")) {
            Tpi tpi = rig.install(new Tpi(rig.core()));
            Rig.await(tpi.define(DISPATCHER, ids(RADIOS), List.of(MnemonicName.of("Name"))));
            Rig.await(tpi.activate(
                    DISPATCHER, ids(1001, 1002, 2001), ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
            Dl dl = new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true)));
            if (watching) {
                Rig.await(rig.install(dl).activate(DISPATCHER, ids(RADIOS), Watch.EVERYTHING));
            }
            Random users = new Random(seed);
            Random monitors = new Random(~seed);
            Dgna dgna = rig.install(new Dgna(rig.core(), Configs.of(DgnaConfig.class, Map.of())));
            rig.grant(9001, DynamicGroups.MANAGE, "all");
            Rig.await(dgna.define(DISPATCHER, ids(2500), Definition.PLAIN));
            forwardSome(rig, users);
            restrictSome(rig, users);
            prioritizeSome(rig);
            Cw cw = rig.install(new Cw(rig.core(), Configs.of(CwConfig.class, Map.of())));
            Rig.await(cw.activate(DISPATCHER, ids(1001, 1002, 1003)));
            Hold hold = rig.install(new Hold(rig.core(), Configs.of(HoldConfig.class, Map.of())));
            barSome(rig.install(new Boc(rig.core(), Configs.of(BocConfig.class, Map.of()))), users);
            barSome(rig.install(new Bic(rig.core(), Configs.of(BicConfig.class, Map.of()))), users);
            Cad cad = interceptSome(rig, users);
            shortenSome(rig, users);
            List<Heard> heard = new ArrayList<>();
            for (int step = 0; step < STEPS; step++) {
                heard.addAll(act(rig, users).all());
                heard.addAll(rig.observe(() -> authorize(cad, users)).all());
                if (step % 8 == 0) {
                    heard.addAll(regroup(rig, dgna, users).all());
                }
                if (step % 3 == 0) {
                    heard.addAll(holdOrRetrieve(rig, hold, users).all());
                }
                if (watching) {
                    heard.addAll(rig.observe(() -> monitor(rig, dl, monitors)).all());
                }
            }
            assertThat(rig.core().counters()).doesNotContainKey("faults.dl");
            return heard;
        }
    }

    private static Hearing regroup(Rig rig, Dgna dgna, Random dice) {
        List<Tsi> radio = ids(RADIOS[dice.nextInt(RADIOS.length)]);
        return rig.observe(() -> Rig.await(
                dice.nextInt(4) == 0
                        ? dgna.deassign(DISPATCHER, radio, id(2500))
                        : dgna.assign(DISPATCHER, radio, Assignment.of(id(2500)))));
    }

    private static Hearing holdOrRetrieve(Rig rig, Hold hold, Random dice) {
        List<Tsi> radio = ids(RADIOS[dice.nextInt(RADIOS.length)]);
        return rig.observe(() -> Rig.await(
                dice.nextBoolean()
                        ? hold.hold(DISPATCHER, radio, Optional.empty())
                        : hold.retrieve(DISPATCHER, radio, Optional.empty())));
    }

    private static void forwardSome(Rig rig, Random dice) {
        Cf cf = rig.install(new Cf(rig.core(), Configs.of(CfConfig.class, Map.of("provisionalPdus", true))));
        for (Condition condition : Condition.values()) {
            Forwarding forwarding = Forwarding.of(condition, id(PARTIES[dice.nextInt(PARTIES.length)]));
            Rig.await(cf.activate(DISPATCHER, ids(RADIOS[dice.nextInt(RADIOS.length)]), forwarding));
        }
    }

    private static void prioritizeSome(Rig rig) {
        Pc pc = rig.install(new Pc(rig.core(), Configs.of(PcConfig.class, Map.of())));
        Ppc ppc = rig.install(new Ppc(rig.core(), Configs.of(PpcConfig.class, Map.of("warningSeconds", 0))));
        Rig.await(pc.define(DISPATCHER, ids(1002, 1005), CallPriorities.Definition.of(Limits.between(2, 5))));
        Rig.await(ppc.define(DISPATCHER, ids(1001, 1002, 1003, 2002), CallPriorities.Definition.of(Limits.upTo(14))));
    }

    private static void restrictSome(Rig rig, Random dice) {
        Ci ci = rig.install(new Ci(rig.core(), Configs.of(CiConfig.class, Map.of())));
        for (int radio : RADIOS) {
            Profile profile = new Profile(
                    Restriction.values()[dice.nextInt(3)],
                    Restriction.values()[dice.nextInt(3)],
                    dice.nextInt(4) > 0,
                    dice.nextBoolean(),
                    dice.nextBoolean(),
                    dice.nextBoolean());
            assertThat(Rig.await(ci.define(DISPATCHER, ids(radio), tetra.ss.ci.api.Definition.of(profile))))
                    .containsExactly(profile);
        }
    }

    private static Cad interceptSome(Rig rig, Random dice) {
        Cad cad = rig.install(new Cad(rig.core(), Configs.of(CadConfig.class, Map.of("provisionalPdus", true))));
        rig.grant(9001, CallAuthorization.MANAGE, "all");
        for (CallDirection direction : CallDirection.values()) {
            Rig.await(cad.define(
                    DISPATCHER,
                    ids(RADIOS[dice.nextInt(RADIOS.length)]),
                    tetra.ss.cad.api.Restriction.of(direction, id(1004))));
        }
        return cad;
    }

    private static void authorize(Cad cad, Random dice) {
        Requester dispatcher = Rig.user(1004);
        int choice = dice.nextInt(4);
        for (InterceptedCall call :
                Rig.await(cad.calls(dispatcher)).stream().limit(1).toList()) {
            Rig.await(
                    switch (choice) {
                        case 0 -> cad.take(dispatcher, call.call());
                        case 1 -> cad.reject(dispatcher, call.call());
                        default -> cad.accept(dispatcher, call.call());
                    });
        }
    }

    private static void shortenSome(Rig rig, Random dice) {
        Operator operator = new Operator(rig);
        operator.install(Service.SNA);
        for (int user : RADIOS) {
            String options = dice.nextBoolean() ? " override-boc override-bic invoke-tpi invoke-tpi-name" : "";
            operator.run(
                    "sna:define " + user + " " + SHORT_NUMBER + " " + PARTIES[dice.nextInt(PARTIES.length)] + options);
        }
    }

    private static void barSome(CallBarring barring, Random dice) {
        Rule rule = Rule.barring(IdentityRange.covering(ids(RADIOS[dice.nextInt(RADIOS.length)])), List.of());
        Rig.await(barring.define(
                DISPATCHER,
                ids(RADIOS[dice.nextInt(RADIOS.length)]),
                new CallBarring.Definition(Set.of(), rule, true, false)));
    }

    private static Hearing act(Rig rig, Random dice) {
        int user = RADIOS[dice.nextInt(RADIOS.length)];
        if (!rig.radio(user).isOn()) {
            return rig.power(user, true);
        }
        return switch (dice.nextInt(12)) {
            case 0, 1, 2 -> rig.call(user, setup(dice));
            case 3, 4, 5 -> rig.talk(user, DemandPriority.values()[dice.nextInt(4)]);
            case 6, 7 -> rig.cease(user);
            case 8 -> rig.hangUp(user);
            case 9 -> rig.move(user, 1 + dice.nextInt(3));
            case 10 -> rig.power(user, false);
            default ->
                rig.send(
                        user,
                        UInfo.of(rig.radio(user).latestCall(), false)
                                .withModify(new Modify(
                                        Duplex.SIMPLEX,
                                        BasicService.data(CommunicationType.values()[dice.nextInt(2)]))));
        };
    }

    private static Setup setup(Random dice) {
        Setup setup = (dice.nextInt(5) == 0
                        ? Setup.toShortNumber(SHORT_NUMBER)
                        : Setup.to(PARTIES[dice.nextInt(PARTIES.length)]))
                .priority(7 * dice.nextInt(3));
        Stream.<Runnable>of(
                        setup::hook, setup::duplex, setup::data, setup::clir, setup::emergency, setup::otherTalksFirst)
                .filter(option -> dice.nextInt(5) == 0)
                .forEach(Runnable::run);
        return setup;
    }

    /** Everything that a monitor can do, except the two acts that are meant to be noticed. */
    private static void monitor(Rig rig, Dl dl, Random dice) {
        int monitor = MONITORS.get(dice.nextInt(2));
        Requester user = Rig.user(monitor);
        Radio radio = rig.radio(monitor);
        int call = radio.latestCall();
        List<Tsi> party = List.of(id(PARTIES[dice.nextInt(PARTIES.length)]));
        switch (dice.nextInt(14)) {
            case 0, 1 -> dl.activate(user, party, Watch.EVERYTHING);
            case 2 -> dl.deactivate(user, party, Set.of(Traffic.DATA));
            case 3 -> dl.leave(user, call);
            case 4 -> dl.monitor(user, call);
            case 5 -> dl.release(user, call);
            case 6 -> radio.send(UTxDemand.of(call, DemandPriority.EMERGENCY, Encryption.CLEAR));
            case 7 -> radio.send(UDisconnect.of(call, DisconnectCause.USER_REQUEST));
            case 8 -> radio.send(UTxCeased.of(call));
            case 9 ->
                radio.send(UInfo.of(call, false)
                        .withModify(new Modify(Duplex.DUPLEX, BasicService.speech(CommunicationType.INDIVIDUAL))));
            case 10 ->
                radio.send(UCallRestore.of(
                        call, TransmitRequest.REQUESTED, new Ssi(1001), BasicService.speech(CommunicationType.GROUP)));
            default -> {}
        }
    }
}
