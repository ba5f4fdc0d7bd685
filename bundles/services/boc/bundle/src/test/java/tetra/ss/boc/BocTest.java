package tetra.ss.boc;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.BarringResult.Barring;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.api.barring.BarringResult.Failure;
import tetra.ss.api.barring.CallBarring.Definition;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.NumberRange;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class BocTest {
    private static final List<IdentityRange> NOBODY = List.of();

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway");

    private Boc boc;

    @BeforeEach
    void install() {
        install(Map.of());
        rig.grant(9001, new Permission("boc.manage"), "all");
    }

    @Test
    void aBarredCallIsReleasedWithNotification5AndReachesNobody() {
        define(1001, Rule.barring(ranges("1002..1004"), ranges("1003")));
        Hearing heard = rig.call(1001, 1002);
        DRelease release = heard.one(1001, DRelease.class);
        assertThat(release.cause()).isEqualTo(DisconnectCause.SS_SPECIFIC);
        assertThat(release.notification()).contains(Notification.of(5));
        assertThat(heard.ssBy(1001)).isEmpty();
        assertThat(heard.radios()).containsExactly(1001);

        assertThat(connects(1001, Setup.to(1003))).isTrue();
        assertThat(connects(1001, Setup.to(1005))).isTrue();
        assertThat(connects(1002, Setup.to(1001))).isTrue();
    }

    @Test
    void anEmergencyIsNeverBarred() {
        define(1001, everyoneBut());
        assertThat(connects(1001, Setup.to(1002))).isFalse();
        assertThat(connects(1001, Setup.to(1002).emergency())).isTrue();
        assertThat(rig.status(1001, 1002, 1).radios()).doesNotContain(1002);
        assertThat(rig.status(1001, 1002, 0).radios()).contains(1002);
    }

    @ParameterizedTest
    @EnumSource
    void eachServiceIsBarredApart(Service service) {
        await(boc.define(DISPATCHER, ids(1001), new Definition(Set.of(service), everyoneBut(), true, false)));
        assertThat(connects(1001, Setup.to(1002))).isEqualTo(service != Service.SPEECH);
        assertThat(connects(1001, Setup.to(1002).data())).isEqualTo(service != Service.DATA);
        assertThat(rig.status(1001, 1002, 40_000).radios().contains(1002)).isEqualTo(service != Service.SHORT_DATA);
    }

    @Test
    void aClosedGroupAndItsMembersAreExceptions() {
        define(1001, everyoneBut(2001));
        assertThat(connects(1001, Setup.to(2001))).isTrue();
        assertThat(connects(1001, Setup.to(1004))).isTrue();
        assertThat(connects(1001, Setup.to(1005))).isFalse();
    }

    @Test
    void aGroupsBarringBindsItsMembers() {
        define(2001, Rule.barring(ranges("9002"), NOBODY));
        assertThat(connects(1003, Setup.to(9002))).isFalse();
        assertThat(connects(1005, Setup.to(9002))).isTrue();
        await(boc.define(DISPATCHER, ids(2001), new Definition(Set.of(), Rule.NONE, true, false)));
        assertThat(connects(1003, Setup.to(9002))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"0900123,false", "0909,false", "09015,true", "0910,true", "09,true", "112,true", "1120,false"})
    void externalNumbersAreBarredByTheirFirstDigits(String number, boolean allowed) {
        List<NumberRange> barred = List.of(NumberRange.parse("0900..0909"), NumberRange.parse("1"));
        define(1001, new Rule(false, NOBODY, NOBODY, List.of(), barred, List.of(NumberRange.parse("0901"))));
        assertThat(connects(1001, Setup.to(8000).number(number))).isEqualTo(allowed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"09", "0901", "0901234"})
    void aLaterBarWinsOverAnExceptionThatItOverlaps(String later) {
        define(
                1001,
                new Rule(
                        false,
                        NOBODY,
                        NOBODY,
                        List.of(),
                        List.of(NumberRange.parse("0")),
                        List.of(NumberRange.parse("0901"))));
        Rule added = new Rule(false, NOBODY, NOBODY, List.of(), List.of(NumberRange.parse(later)), List.of());
        await(boc.define(DISPATCHER, ids(1001), new Definition(Set.of(), added, false, false)));
        assertThat(connects(1001, Setup.to(8000).number("09012345"))).isFalse();
    }

    @Test
    void nobodyCanForwardToWhereTheyMayNotCall() {
        rig.install(new Forwarder());
        assertThat(connects(1001, Setup.to(1002))).isTrue();
        assertThat(rig.shortData(1001, 1002, "hello").radios()).contains(1003);
        define(1002, Rule.barring(ranges("1003"), NOBODY));
        assertThat(connects(1001, Setup.to(1002))).isFalse();
        assertThat(rig.shortData(1001, 1002, "hello").radios()).doesNotContain(1002, 1003);
    }

    @Test
    void aChangeNeedsAGrantAndARuleThatCanBeKept() {
        Definition all = new Definition(Set.of(), everyoneBut(), true, false);
        assertThat(await(boc.define(Rig.user(1001), ids(1001), all))).containsExactly(Failure.NOT_AUTHORIZED);
        assertThat(await(boc.interrogate(Rig.user(1001), ids(1001, 1002))))
                .containsExactly(new Barring(Map.of(), Delivery.NOT_ASKED), Failure.NOT_AUTHORIZED);
        assertThat(define(3000, everyoneBut())).isEqualTo(Failure.UNKNOWN_IDENTITY);
        assertThat(define(1001, Rule.barring(NOBODY, ranges("1002")))).isEqualTo(Failure.NOTHING_BARRED);
        List<IdentityRange> many = IntStream.rangeClosed(0, Rule.MAX_ENTRIES)
                .mapToObj(at -> new IdentityRange(HOME, at, at))
                .toList();
        assertThat(define(1001, Rule.barring(many, NOBODY))).isEqualTo(Failure.TOO_MANY_ENTRIES);
        assertThat(connects(1001, Setup.to(1002))).isTrue();
    }

    @Test
    void aBarringOutlastsARestart() {
        define(1001, everyoneBut());
        rig.restart();
        install(Map.of());
        assertThat(connects(1001, Setup.to(1002))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSettingSaysWhatBecomesOfABarredUsersCallsWhileTheServiceIsFaulty(boolean reject) {
        rig.stopForGood(boc);
        install(Map.of("rejectWhileFaulty", reject));
        define(1001, Rule.barring(ranges("1002"), NOBODY));
        rig.stopForGood(boc);
        assertThat(connects(1001, Setup.to(1002))).isEqualTo(!reject);
        assertThat(connects(1001, Setup.to(1002).emergency())).isTrue();
        assertThat(connects(1003, Setup.to(1002))).isTrue();
    }

    /** The ways in which the service can fail to decide. */
    enum Fault {
        THROWS,
        STOPPED,
        RESTARTED_WITHOUT_IT,
        CORE_REPLACED_WITHOUT_IT,
        OVERLOAD
    }

    @ParameterizedTest
    @EnumSource
    void whoeverItCouldBarIsRejectedWithoutItAndNobodyElse(Fault fault) {
        rig.stopForGood(boc);
        install(Map.of("rejectWhileFaulty", true, "exemptNumbers", "112,110"));
        define(2001, everyoneBut());
        define(9002, everyoneBut());
        cause(fault);

        for (int barred : new int[] {1001, 9002}) {
            assertThat(connects(barred, Setup.to(1005))).isFalse();
            assertThat(connects(barred, Setup.to(8000).number("1120"))).isFalse();
            assertThat(rig.status(barred, 1005, 40_000).radios()).doesNotContain(1005);
            assertThat(connects(barred, Setup.to(1005).emergency())).isTrue();
            assertThat(connects(barred, Setup.to(8000).number("112"))).isTrue();
            assertThat(connects(barred, Setup.to(8000).number("110"))).isTrue();
            assertThat(rig.status(barred, 1005, 0).radios()).contains(1005);
        }
        assertThat(connects(1005, Setup.to(1001))).isTrue();
        assertThat(rig.status(1005, 1001, 40_000).radios()).contains(1001);
        assertThat(isRejected(forwardedBy(1002, Diversion.Reason.NO_REPLY))).isTrue();
        assertThat(isRejected(forwardedBy(1002, Diversion.Reason.DISPATCHER))).isFalse();
        assertThat(isRejected(forwardedBy(9001, Diversion.Reason.NO_REPLY))).isFalse();
        assertThat(rig.counter("rejected.while-faulty")).isEqualTo(7);
    }

    @Test
    void whatABarredUserForwardsIsRejectedWithoutIt() {
        rig.stopForGood(boc);
        install(Map.of("rejectWhileFaulty", true));
        rig.install(new Forwarder());
        define(1002, Rule.barring(ranges("1003"), NOBODY));
        cause(Fault.STOPPED);
        assertThat(rig.call(1001, 1002).radios()).containsExactly(1001);
        assertThat(rig.shortData(1001, 1002, "hello").radios()).doesNotContain(1002, 1003);
    }

    @Test
    void anUnlicensedServiceRejectsNothingUnderOverload() {
        rig.stopForGood(boc);
        install(Map.of("rejectWhileFaulty", true));
        define(1001, everyoneBut());
        rig.license("boc", false);
        cause(Fault.OVERLOAD);
        assertThat(connects(1001, Setup.to(1002))).isTrue();
    }

    @Test
    void callsAreRejectedIfTheServiceDoesNotStartWithCoreUntilItIsUndeployed() {
        rig.stopForGood(boc);
        install(Map.of("rejectWhileFaulty", true));
        define(1001, Rule.barring(ranges("1002"), NOBODY));
        for (int restarts = 0; restarts < 2; restarts++) {
            rig.restart();
            rig.advance(Duration.ofMinutes(1));
            assertThat(connects(1001, Setup.to(1002))).isFalse();
            assertThat(rig.shortData(1001, 1002, "hello").radios()).doesNotContain(1002);
            assertThat(connects(1001, Setup.to(1002).emergency())).isTrue();
            assertThat(connects(1003, Setup.to(1002))).isTrue();
            assertThat(rig.core().problems())
                    .anyMatch(problem -> problem.cause().startsWith("boc is absent"));
        }

        install(Map.of("rejectWhileFaulty", true));
        rig.observe(() -> rig.core().remove(boc, true));
        rig.restart();
        assertThat(connects(1001, Setup.to(1002))).isTrue();
    }

    @Test
    void forgettingARadioTakesAwayItsExceptionsButNoBarOnIt() {
        define(1001, new Rule(true, NOBODY, ranges("1002"), List.of(), List.of(), List.of()));
        define(1003, Rule.barring(ranges("1002"), NOBODY));
        assertThat(boc.holdings(id(1002)).orElseThrow())
                .extracting(Holding::owner)
                .containsExactly(id(1001));
    }

    /** Forwards 1002's calls to 1003. */
    private static final class Forwarder implements SupplementaryService {
        @Override
        public Descriptor descriptor() {
            return Descriptor.of("forwarder", SsType.CF)
                    .at(Place.INCOMING_CFU)
                    .with(Descriptor.Trait.ROUTES_SHORT_MESSAGES);
        }

        @Override
        public Optional<ShortMessage> routeAt(Place place, ShortMessage message) {
            return Optional.of(
                    message.recipient().identity().equals(id(1002))
                            ? message.divertedTo(Party.of(id(1003)), Diversion.Reason.UNCONDITIONAL)
                            : message);
        }

        @Override
        public Decision decideAt(Place place, CallEvent event) {
            return event.call().called().identity().equals(id(1002))
                    ? Decision.GO_ON.change(event.call().divertedTo(Party.of(id(1003)), Diversion.Reason.UNCONDITIONAL))
                    : Decision.GO_ON;
        }
    }

    private void cause(Fault fault) {
        switch (fault) {
            case THROWS -> {
                byte[] damaged = {99};
                await(rig.store()
                        .commit(List.of(
                                rig.store().table("boc.group-barrings").put(id(2001).packed(), damaged),
                                rig.store().table("boc.barrings").put(id(9002).packed(), damaged))));
            }
            case STOPPED -> rig.stopForGood(boc);
            case RESTARTED_WITHOUT_IT -> {
                rig.restart();
                rig.advance(Duration.ofMinutes(1));
            }
            case CORE_REPLACED_WITHOUT_IT -> {
                rig.upgradeCore();
                rig.advance(Duration.ofMinutes(1));
            }
            case OVERLOAD -> {
                rig.configure("maxWaiting", 4);
                for (int waiting = 0; waiting < 4; waiting++) {
                    rig.runtime().contextOf("boc").perform(DISPATCHER, Action.OPERATION, CompletableFuture::new);
                }
            }
        }
    }

    private Call forwardedBy(int party, Diversion.Reason reason) {
        return Call.builder(
                        1_000_000 + party + reason.ordinal(),
                        Party.of(id(1005)),
                        Party.of(id(party)),
                        BasicService.speech(CommunicationType.INDIVIDUAL))
                .build()
                .divertedTo(Party.of(id(1004)), reason);
    }

    private boolean isRejected(Call call) {
        return await(rig.core().decide(CallEvent.of(CallEvent.Kind.OFFER, call)))
                .rejection()
                .isPresent();
    }

    private void install(Map<String, ?> settings) {
        boc = rig.install(new Boc(rig.runtime(), Configs.of(BocConfig.class, settings)));
    }

    private BarringResult define(int party, Rule rule) {
        return await(boc.define(DISPATCHER, ids(party), new Definition(Set.of(), rule, false, false)))
                .get(0);
    }

    private boolean connects(int caller, Setup setup) {
        boolean connected = rig.call(caller, setup).typesBy(caller).contains("D-CONNECT");
        if (connected) {
            rig.hangUp(caller);
        }
        return connected;
    }

    private static Rule everyoneBut(int... groups) {
        return new Rule(true, NOBODY, NOBODY, ids(groups), List.of(), List.of());
    }

    private static List<IdentityRange> ranges(String text) {
        return List.of(IdentityRange.parse(text, HOME));
    }
}
