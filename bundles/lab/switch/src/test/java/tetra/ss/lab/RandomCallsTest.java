package tetra.ss.lab;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.api.call.Additions.NONE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;

/** Random radios, commands and decisions: the switch never fails, keeps its promises, and repeats itself. */
class RandomCallsTest {
    private static final int STEPS = 400;

    static LongStream seeds() {
        return LongStream.range(0, 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void oneScriptGivesTheSameBitsAndLeavesNothingBehind(long seed) {
        assertThat(new Script(seed).run()).hasSizeGreaterThan(STEPS / 2).isEqualTo(new Script(seed).run());
    }

    /** Plays core too, on the switch's thread. */
    private static final class Script implements SupplementaryServices {
        private static final Mni HOME = new Mni(901, 1);
        private static final List<Integer> USERS = List.of(1001, 1002, 1003, 1004, 1005, 9001);

        private final Lab lab = new Lab(NetworkFile.parse(NetworkFile.standard(List.of())));
        private final HostAbilities host = lab.switchboard().abilities();
        private final Map<Long, Call> open = new TreeMap<>();
        private final Set<Long> ended = new HashSet<>();
        private final Random random;

        Script(long seed) {
            random = new Random(seed);
        }

        List<Heard> run() {
            List<Heard> all = new ArrayList<>();
            try (lab) {
                lab.connect(this);
                for (int step = 0; step < STEPS; step++) {
                    all.addAll(lab.observe(random.nextInt(5) < 3 || open.isEmpty() ? radioStep() : command()));
                    lab.air().radios().stream()
                            .filter(radio -> !radio.has(Network.Trait.CONSOLE))
                            .forEach(radio -> assertThat(radio.calls(RadioCall.State.CONNECTED))
                                    .hasSizeLessThan(2));
                }
                lab.observe(() -> lab.air().radios().forEach(radio -> lab.power(radio, false)));
                assertThat(open).isEmpty();
                assertThat(lab.observe(() -> lab.clock().advance(Duration.ofHours(1))))
                        .isEmpty();
            }
            return all;
        }

        private Runnable radioStep() {
            Radio radio = lab.radio(user());
            if (!radio.isOn()) {
                return () -> lab.power(radio, true);
            }
            int call = radio.currentCall();
            USetup setUp = setUp();
            int site = 1 + random.nextInt(3);
            int channels = random.nextInt(3);
            DisconnectCause cause = pick(List.of(DisconnectCause.USER_REQUEST, DisconnectCause.CALLED_PARTY_BUSY));
            Runnable calling = () -> radio.send(setUp);
            return pick(List.of(
                    calling,
                    calling,
                    calling,
                    calling,
                    () -> radio.send(UDisconnect.of(call, cause)),
                    () -> radio.send(UTxDemand.of(call, DemandPriority.PRE_EMPTIVE, Encryption.CLEAR)),
                    () -> radio.answerByItself(channels > 0),
                    () -> radio.answer(radio.latestCall()),
                    () -> lab.move(radio, site),
                    () -> lab.power(radio, channels > 0),
                    () -> lab.limitChannels(site, channels == 0 ? OptionalInt.empty() : OptionalInt.of(channels)),
                    () -> lab.clock().advance(Duration.ofMinutes(site))));
        }

        private Runnable command() {
            Call call = pick(List.copyOf(open.values()));
            long id = call.id();
            Tsi called = call.called().identity();
            Tsi user = user();
            Tsi party = pick(List.of(called, call.caller().identity()));
            Party to = Party.of(anybody());
            Tsi group = HOME.tsi(2500);
            CallRouting routing = host.routing().orElseThrow();
            GroupControl groups = host.groups().orElseThrow();
            return pick(List.of(
                    () -> routing.divert(id, called, to, Diversion.Reason.OTHER, NONE),
                    () -> routing.resume(id, NONE),
                    () -> routing.transfer(id, to, NONE),
                    () -> host.holding().orElseThrow().hold(id, party),
                    () -> host.holding().orElseThrow().retrieve(id, party),
                    () -> host.preemption().orElseThrow().releaseParty(id, user, DisconnectCause.PRE_EMPTED, NONE),
                    () -> host.joining().orElseThrow().addParty(id, user, NONE),
                    () -> host.joining().orElseThrow().setUp(user, to, call.service(), 0),
                    () -> {
                        groups.create(group);
                        groups.add(group, List.of(user, call.caller().identity()), true);
                    },
                    () -> groups.remove(group, List.of(user)),
                    () -> groups.delete(group)));
        }

        @Override
        public CompletionStage<Decision> decide(CallEvent event) {
            Call call = event.call();
            if (ended.contains(call.id())) {
                throw new IllegalStateException(event + " came after its RELEASE");
            }
            open.put(call.id(), call);
            if (event.kind() == CallEvent.Kind.RELEASE) {
                open.remove(call.id());
                ended.add(call.id());
                if (call.isEmergency()
                        && Set.of(DisconnectCause.CONGESTION, DisconnectCause.PRE_EMPTED)
                                .contains(event.cause())) {
                    throw new IllegalStateException("emergency " + call + " ended with " + event.cause());
                }
            }
            return completedFuture(call.isEmergency() ? Decision.GO_ON : decision(event));
        }

        private Decision decision(CallEvent event) {
            if (random.nextBoolean()) {
                event.channelHolders().stream()
                        .flatMap(site -> site.stream().sorted().limit(1))
                        .forEach(holder ->
                                host.preemption().orElseThrow().release(holder, DisconnectCause.PRE_EMPTED, NONE));
            }
            if (event.kind() != CallEvent.Kind.OFFER && event.kind() != CallEvent.Kind.SET_UP) {
                return Decision.GO_ON;
            }
            return switch (random.nextInt(10)) {
                case 0 -> event.isFailedOffer() ? Decision.GO_ON : Decision.GO_ON.park();
                case 1 -> Decision.GO_ON.change(event.call().divertedTo(Party.of(anybody()), Diversion.Reason.OTHER));
                default -> Decision.GO_ON.offerToBusyUser();
            };
        }

        private USetup setUp() {
            return USetup.of(
                    0,
                    pick(List.of(Hook.values())),
                    pick(List.of(Duplex.values())),
                    BasicService.speech(CommunicationType.INDIVIDUAL),
                    TransmitRequest.REQUESTED,
                    CallPriority.of(random.nextInt(16)),
                    ClirControl.DEFAULT,
                    new Ssi(anybody().ssi()));
        }

        private Tsi user() {
            return HOME.tsi(pick(USERS));
        }

        private Tsi anybody() {
            return random.nextInt(4) == 0 ? HOME.tsi(pick(List.of(2001, 2500))) : user();
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        @Override
        public boolean takes(CallEvent.Kind kind) {
            return true;
        }

        @Override
        public CompletionStage<Void> facility(Requester sender, Bits uFacility) {
            return idle();
        }

        @Override
        public void mobility(MobilityEvent event) {}

        @Override
        public void sitesChanged() {}

        @Override
        public CompletionStage<Void> idle() {
            return completedFuture(null);
        }
    }
}
