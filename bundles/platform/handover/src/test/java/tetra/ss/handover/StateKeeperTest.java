package tetra.ss.handover;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Trail;
import tetra.ss.rig.Wire;

/** The lab switch behind the relay, with real cores that come and go. */
class StateKeeperTest {
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final String REQUEST = Wire.bits(Wire.n(SsType.DL.code(), 6), "00101", "0");

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> seen = new CopyOnWriteArrayList<>();
    private final List<Boolean> published = new CopyOnWriteArrayList<>();
    private volatile boolean switchAway;
    private StateKeeper keeper = newKeeper();

    @BeforeEach
    void listenToACall() {
        keeper.open(rig.core().target());
        rig.lab().connect(keeper.relay());
        rig.lab().first().reportCalls();
        rig.configure("handoverMillis", 300_000);
        rig.grant(9001, LISTEN, "all");
        rig.install(service());
        rig.call(1001, 1002);
        ServiceContext context = rig.core().contextOf("dl");
        rig.observe(() -> await(context.perform(
                DISPATCHER,
                Action.OPERATION,
                () -> context.listening().attach(Access.own(DISPATCHER, LISTEN, id(1001)), 1, Additions.NONE))));
        seen.clear();
        published.clear();
    }

    @Test
    void requestsAndEventsWaitForTheNextCoreButAnEmergencyDoesNot() {
        rig.core().handOver(keeper);
        CompletionStage<Void> request = keeper.relay().facility(DISPATCHER, Bits.parse(Wire.uFacility(REQUEST)));
        CompletableFuture<Decision> ordinary = decide(CallEvent.Kind.SET_UP, 50, 0);
        CompletableFuture<Decision> beforeEmergency = decide(CallEvent.Kind.SET_UP, 51, 0);
        assertThat(beforeEmergency).isNotDone();

        assertThat(decide(CallEvent.Kind.GRANT, 51, Call.EMERGENCY_PRIORITY)).isDone();

        assertThat(beforeEmergency).isDone();
        assertThat(ordinary).isNotDone();
        assertThat(nextCore().ssBy(9001)).containsExactly(REQUEST);
        await(request);
        await(ordinary);
        assertThat(seen).containsExactly("started with [call 1, call 51]", "SET_UP of call 50");
        assertThat(ends()).isEmpty();
        assertThat(published).doesNotContain(false);
    }

    @Test
    void afterTheHoldTimeCallsGoOnAndTheNextCoreLearnsOfTheirEnd() {
        rig.core().handOver(keeper);
        rig.advance(Duration.ofSeconds(61));

        assertThat(rig.hangUp(1001).typesBy(9001)).containsExactly("D-RELEASE");
        nextCore();

        assertThat(seen).contains("RELEASE of call 1");
        assertThat(ends()).containsExactly("call released", "call released");
    }

    @Test
    void withoutASuccessorListeningEndsAndIsSealedIntoTheChain() throws IOException {
        rig.core().handOver(keeper);
        CompletionStage<Void> request = keeper.relay().facility(DISPATCHER, Bits.parse(Wire.uFacility(REQUEST)));

        assertThat(waitInVain().typesBy(9001)).containsExactly("D-RELEASE");

        assertThatThrownBy(() -> await(request)).isInstanceOf(RefusedException.class);
        assertThat(published).containsExactly(false);
        assertThat(Trail.verified(rig.store(), rig.folder().resolve("audit.key")))
                .last()
                .extracting(record -> record.event().detail())
                .asString()
                .matches("session \\d+, call 1, grant .*, lasted 3\\d\\d\\.\\d{3} s: no core took over");
        nextCore();
        assertThat(ends()).containsExactly("no core took over", "no core took over");
        assertThat(rig.core().problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void endsThatTheStoreFailsAreWrittenOnceWhenItWorks(boolean madeAllTheSame) throws IOException {
        rig.core().handOver(keeper);
        rig.store().fail(!madeAllTheSame);
        rig.store().failAfterWriting(madeAllTheSame);

        assertThat(waitInVain().typesBy(9001)).containsExactly("D-RELEASE");

        assertThat(keeper.problems()).anyMatch(problem -> problem.cause().contains("not written yet"));
        rig.store().fail(false);
        rig.store().failAfterWriting(false);
        nextCore();
        assertThat(ends()).containsExactly("no core took over", "no core took over");
        assertThat(keeper.problems()).isEmpty();
        Trail.verified(rig.store(), rig.folder().resolve("audit.key"));
    }

    @Test
    void nothingIsRecordedAsEndedUntilTheSwitchHasEndedIt() {
        rig.core().handOver(keeper);
        switchAway = true;

        assertThat(waitInVain().all()).isEmpty();

        assertThat(ends()).isEmpty();
        assertThat(keeper.problems()).anyMatch(problem -> problem.cause().contains("goes on"));
        switchAway = false;
        assertThat(rig.observe(keeper::offer).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(ends()).hasSize(2);
    }

    @Test
    void anotherKeySealsNothing() throws IOException {
        rig.core().handOver(keeper);
        Files.writeString(rig.folder().resolve("audit.key"), "ab".repeat(AuditChain.KEY_BYTES));

        waitInVain();

        assertThat(ends()).isEmpty();
        assertThat(keeper.problems()).anyMatch(problem -> problem.cause().contains("audit key"));
    }

    @ParameterizedTest
    @CsvSource({"0, the next core cannot read format 2 of the sessions", "1, the next core cannot read the sessions"})
    void aStateThatCannotBeReadEndsListeningAndTheSwitchIsAskedForItsCalls(int cut, String reason) {
        rig.core().handOver(keeper);
        CoreState left = keeper.offer().orElseThrow().state();
        Map<String, byte[]> parts = new HashMap<>(left.parts());
        byte[] sessions = requireNonNull(parts.get("sessions"));
        byte[] changed = Arrays.copyOf(sessions, sessions.length - cut);
        changed[0] = (byte) (2 - cut);
        parts.put("sessions", changed);
        keeper.leave(new CoreState(parts, left.listening(), List.of(), left.terms()));

        assertThat(nextCore().typesBy(9001)).containsExactly("D-RELEASE");

        assertThat(ends()).containsExactly(reason, reason);
        assertThat(published).containsExactly(false, true);
    }

    @Test
    void aPartOfALaterReleaseIsSkipped() {
        rig.core().handOver(keeper);
        CoreState left = keeper.offer().orElseThrow().state();
        Map<String, byte[]> parts = new HashMap<>(left.parts());
        parts.put("something new", new byte[] {1});
        keeper.leave(new CoreState(parts, left.listening(), List.of(), left.terms()));

        assertThat(nextCore().all()).isEmpty();
        assertThat(ends()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void acrossNewContractsListeningGoesOnOnlyIfTheSwitchConfirmsIt(boolean reports) {
        rig.core().handOver(keeper);
        KeptState kept = keeper.remains().orElseThrow();
        List<?> plain = kept.toPlainData();
        assertOnlyJdk(plain);
        assertThat(KeptState.of(plain).state().listening())
                .isEqualTo(kept.state().listening());
        keeper = newKeeper();
        keeper.resume(KeptState.of(plain));
        rig.lab().connect(keeper.relay());
        nextCore();

        if (reports) {
            rig.observe(rig.lab().first()::reportCalls);
        }

        assertThat(rig.advance(Duration.ofSeconds(301)).by(9001)).hasSize(reports ? 0 : 1);
        assertThat(ends()).hasSize(reports ? 0 : 2);
    }

    @Test
    void theSwitchIsAskedForItsCallsIfThereWasNoRoomForItsEvents() {
        rig.core().handOver(keeper);
        for (int event = 0; event <= HeldWork.MAX_HELD; event++) {
            decide(CallEvent.Kind.CEASE, 50, Call.EMERGENCY_PRIORITY);
        }

        keeper.open(targetWithNotes(note -> {}));

        assertThat(published).containsExactly(false, true);
    }

    @Test
    void aCallNumberThatARestartedSwitchHasGivenAwayIsNotReleasedAfterACoreHasOpened() {
        rig.core().handOver(keeper);
        Session old = new Session(Session.Role.OWNER, Access.own(DISPATCHER, LISTEN, id(1003)), 1);
        keeper.leave(new CoreState(
                Map.of(),
                List.of(new CoreState.OpenListening(Optional.of(old), List.of())),
                List.of(),
                keeper.remains().orElseThrow().state().terms()));
        keeper.eventsLost();
        switchAway = true;
        nextCore();
        switchAway = false;

        assertThat(rig.observe(keeper::offer).all()).isEmpty();
        assertThat(keeper.problems()).isEmpty();
    }

    @Test
    void nothingIsAppendedBehindAStartingCoreUnlessItDies() {
        rig.core().handOver(keeper);
        switchAway = true;
        rig.lab().clock().advance(Duration.ofSeconds(299));
        keeper.offer();
        switchAway = false;

        Hearing heard = rig.observe(() -> {
            rig.lab().clock().advance(Duration.ofSeconds(1));
            keeper.review();
        });

        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(ends()).isEmpty();
        rig.lab().clock().advance(Duration.ofSeconds(300));
        // The keeper tries again twice a second.
        long limit = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        while (ends().isEmpty() && System.nanoTime() - limit < 0) {
            keeper.review();
        }
        assertThat(ends()).hasSize(2);
    }

    @Test
    void aCoreThatTakesTheStateAtTheLastMomentStillGetsWhatWasHeld() {
        rig.core().handOver(keeper);
        CompletionStage<Void> request = keeper.relay().facility(DISPATCHER, Bits.parse(Wire.uFacility(REQUEST)));
        rig.lab().clock().advance(Duration.ofSeconds(299));
        keeper.take(keeper.offer().orElseThrow());

        rig.lab().clock().advance(Duration.ofSeconds(1));
        keeper.review();

        assertThat(request.toCompletableFuture()).isNotDone();
    }

    @Test
    void aCoreDoesNotStopWhileRecordsAreOnTheirWayToIt() throws InterruptedException {
        rig.core().handOver(keeper);
        Thread stopping = new Thread(() -> keeper.hold(0));
        List<Boolean> stillThere = new CopyOnWriteArrayList<>();
        keeper.open(targetWithNotes(note -> {
            if (stillThere.isEmpty()) {
                stopping.start();
            }
            while (stopping.isAlive() && stopping.getState() != Thread.State.WAITING) {
                Thread.yield();
            }
            stillThere.add(stopping.isAlive());
        }));

        keeper.abandon("no core took over");

        stopping.join();
        assertThat(stillThere).containsExactly(true, true);
    }

    @Test
    void aCoreWithNoRoomForTheStateStartsAfreshAndListeningEnds() {
        rig.core().handOver(keeper);
        Handover full = (Handover) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Handover.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("take")) {
                        throw new OutOfMemoryError();
                    }
                    return method.invoke(keeper, arguments);
                });

        assertThat(rig.observe(() -> rig.takeOverFrom(full)).typesBy(9001)).containsExactly("D-RELEASE");

        assertThat(ends()).hasSize(2).containsOnly("the next core has no room for the state");
    }

    @Test
    void emergencyShortDataNeverWaits() {
        rig.core().handOver(keeper);

        assertThat(keeper.relay()
                        .decideShortData(new ShortData(id(1001), id(1002), 0, true))
                        .toCompletableFuture())
                .isDone();
        assertThat(keeper.relay()
                        .decideShortData(new ShortData(id(1001), id(1002), 0, false))
                        .toCompletableFuture())
                .isNotDone();
    }

    @Test
    void theRelayPassesOnEveryMethod() {
        for (Class<?> contract : Relay.class.getInterfaces()) {
            assertThat(contract.getMethods())
                    .allSatisfy(method -> assertThat(Relay.class
                                    .getMethod(method.getName(), method.getParameterTypes())
                                    .getDeclaringClass())
                            .as("the class that has %s", method)
                            .isEqualTo(Relay.class));
        }
        rig.core().handOver(keeper);
        assertThat(CallEvent.Kind.values())
                .allMatch(kind -> keeper.relay().takes(kind) == rig.core().takes(kind));
    }

    private StateKeeper newKeeper() {
        return new StateKeeper(new StateKeeper.Surroundings(
                rig::clock,
                () -> switchAway ? null : rig.lab().switchboard().callControl(),
                rig::store,
                published::add));
    }

    private Handover.Target targetWithNotes(Consumer<CoreState.Note> notes) {
        Handover.Target real = rig.core().target();
        return new Handover.Target(real.services(), real.inbox(), real.profiles(), event -> {}, notes);
    }

    private Hearing nextCore() {
        rig.takeOverFrom(keeper);
        rig.install(service());
        return new Hearing(rig.lab().air().takeHeard());
    }

    private Hearing waitInVain() {
        return rig.observe(() -> {
            rig.lab().clock().advance(Duration.ofSeconds(300));
            keeper.review();
        });
    }

    private CompletableFuture<Decision> decide(CallEvent.Kind kind, long id, int priority) {
        Call call = Call.builder(
                        id, Party.of(id(1003)), Party.of(id(1004)), BasicService.speech(CommunicationType.INDIVIDUAL))
                .priority(priority)
                .build();
        return keeper.relay().decide(CallEvent.of(kind, call)).toCompletableFuture();
    }

    private List<String> ends() {
        return rig.audit().stream()
                .filter(event -> event.kind() == AuditEvent.Kind.ENDED)
                .map(event -> event.detail().replaceFirst(".* s: ", ""))
                .toList();
    }

    private SupplementaryService service() {
        ServiceContext context = rig.core().contextOf("dl");
        return new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("dl", SsType.DL);
            }

            @Override
            public void started() {
                seen.add("started with " + context.connectedCalls());
            }

            @Override
            public Optional<Action> actionOf(SsPdu pdu) {
                return Optional.of(Action.OPERATION);
            }

            @Override
            public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
                return completedFuture(List.of(pdu));
            }

            @Override
            public Decision decide(CallEvent event) {
                seen.add(event.toString());
                return Decision.GO_ON;
            }
        };
    }

    private static void assertOnlyJdk(Object value) {
        assertThat(value.getClass().getClassLoader())
                .as("the loader of %s", value.getClass())
                .isNull();
        if (value instanceof Map<?, ?> map) {
            map.values().forEach(StateKeeperTest::assertOnlyJdk);
        } else if (value instanceof List<?> list) {
            list.forEach(StateKeeperTest::assertOnlyJdk);
        }
    }
}
