package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.Apdu.Cause;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.CoreConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** Invoke ids, stray APDUs and proprietary PDUs, as a peer of another maker sends them. */
class PeerInvokesTest extends PlayedPeers {
    private static final SsPdu PROPRIETARY = pdu("110000 00000111 0");
    private static final int ROOM = 4;

    private final List<String> sentHex = Collections.synchronizedList(new ArrayList<>());

    @Test
    void aProprietaryPduIsNotSupportedOnEveryRouteToTheNetwork() {
        from(TWO, toNetwork(1, PROPRIETARY));
        from(TWO, invoke(Route.SERVING_TO_NETWORK, TWO.tsi(1101), PROPRIETARY));
        from(TWO, invoke(Route.NETWORK_TO_SERVING, ONE.tsi(1001), PROPRIETARY));
        from(TWO, invoke(Route.RADIO_TO_NETWORK, TWO.tsi(1101), PROPRIETARY));

        assertThat(sent).hasSize(4).containsOnly(new Apdu.Unsupported(1, List.of(pdu("110000 00000 0"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"110000 00000 0", "111111 00010 0", "110000 00001 00011 0"})
    void theRejectOfAProprietaryTypeIsNeverAnswered(String reject) {
        from(TWO, toNetwork(1, pdu(reject)));
        from(TWO, invoke(Route.RADIO_TO_NETWORK, TWO.tsi(1101), pdu(reject)));

        assertThat(sent).isEmpty();
        assertThat(net.ask(1001, "00", reject)).isEmpty();
    }

    @Test
    void aVendorsPduThatLooksLikeARejectStillReachesItsService() {
        net.one.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.proprietary("acme", SsType.of(48), 9);
            }

            @Override
            public Optional<Action> actionOf(SsPdu pdu) {
                return Optional.of(Action.OPERATION);
            }

            @Override
            public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
                return completedFuture(List.of(pdu));
            }
        });
        String echoed = bits("110000 00001001 11 0");

        assertThat(net.ask(1001, "00", echoed)).containsExactly(echoed);
        from(TWO, invoke(Route.RADIO_TO_NETWORK, TWO.tsi(1101), pdu(echoed)));
        assertThat(last().message().pdus()).containsExactly(pdu(echoed));
    }

    @Test
    void noPduOnAnyRouteKeepsItsPlace() {
        leaveLittleRoom();
        Random random = new Random(392);
        List<Tsi> users = List.of(ONE.tsi(1001), ONE.tsi(2001), ONE.tsi(3000), TWO.tsi(1101), THREE.tsi(5));
        for (int id = 0; id < 1_000; id++) {
            Route route = Route.values()[id % Route.values().length];
            SsPdu pdu = pdu(Wire.n(random.nextBoolean() ? 3 : random.nextInt(64), 6)
                    + Wire.n(random.nextInt(1 << 24), 24).substring(random.nextInt(20)));
            IsiMessage message = new IsiMessage(
                    route,
                    Optional.of(users.get(random.nextInt(users.size()))).filter(user -> route.hasDestination()),
                    Optional.of(users.get(random.nextInt(users.size()))).filter(user -> route.hasSource()),
                    List.of(pdu));
            byte[] octets = entity.write(new Apdu.Invoke(id, message, OptionalInt.empty()));
            IsiInbox inbox = net.one.core.inbox();
            Rig.await(route.isCallRelated() ? inbox.receiveInCall(1, TWO, octets) : inbox.receive(TWO, octets));
            Rig.await(net.one.core.idle());
        }

        assertThat(net.one.counter("overload")).isZero();
    }

    @Test
    void aFaultInCoreIsAnsweredAndFreesItsPlace() {
        leaveLittleRoom();
        net.expectedFaults.add("faults.isi");
        net.expectedFaults.add("faults.core");
        // Core does not expect table 27 on a call's connection.
        net.one.core.transport().add(new IsiEntity() {
            @Override
            public byte[] write(Apdu apdu) {
                sent.add(apdu);
                return entity.write(apdu);
            }

            @Override
            public Apdu read(byte[] octets, Mni network) {
                return entity.read(octets, network);
            }

            @Override
            public Apdu readInCall(byte[] octets) {
                return entity.read(octets, ONE);
            }
        });
        byte[] octets = entity.write(invoke(Route.SERVING_TO_NETWORK, TWO.tsi(1101), pdu(INTERROGATE)));
        for (int time = 0; time < 2 * ROOM; time++) {
            net.observe(() -> Rig.await(net.one.core.inbox().receiveInCall(1, TWO, octets)));
        }

        assertThat(sent).hasSize(2 * ROOM).containsOnly(new Apdu.Failure(OptionalInt.of(1), Cause.UNSPECIFIED));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3264})
    void anIdIsUsedAgainOnceThePeerHasTheAnswer(int id) {
        from(TWO, request(id));
        from(TWO, request(id));

        assertThat(sent).hasSize(2);
        assertThat(net.one.counter("isi.duplicate")).isZero();
    }

    @Test
    void aSmallIdIsAlsoUsedAgainForWhatHasNoAnswer() {
        for (int time = 0; time < 2; time++) {
            net.ask(1001, TO_TWO, INTERROGATE);
            assertThat(from(TWO, invoke(Route.NETWORK_TO_RADIO, ONE.tsi(1001), ACK))
                            .ssBy(1001))
                    .hasSize(1);
        }
    }

    @Test
    void aRepeatIsNotCarriedOutWhileItsAnswerHasNotArrived() {
        taking = CompletableFuture.failedFuture(new IOException("cut"));
        net.one.core.inbox().receive(TWO, entity.write(request(1)));
        Rig.await(net.one.core.inbox().receive(TWO, entity.write(request(1))));
        taking = completedFuture(null);
        net.advance(Duration.ofSeconds(1));

        assertThat(net.one.counter("requests")).isOne();
        assertThat(net.one.counter("isi.duplicate")).isOne();
    }

    @Test
    void norIsALateRepeatFromAPeerThatCountsUpwards() {
        List.of(3264, 3265, 3264, 3265).forEach(id -> from(TWO, request(id)));

        assertThat(sent).hasSize(2);
    }

    @Test
    void norOnALinkSoQuietThatTheInvokeBeforeItIsForgotten() {
        from(TWO, request(3264));
        net.advance(Duration.ofMinutes(5));

        from(TWO, request(3265));
        from(TWO, request(3265));

        assertThat(net.one.counter("requests")).isEqualTo(2);
    }

    @Test
    void whatWasServedOfAnInvokeThatIsPartlyUnsupportedIsNotServedAgain() {
        Apdu mixed = new Apdu.Invoke(
                3265,
                IsiMessage.of(Route.RADIO_TO_NETWORK, TWO.tsi(1101), List.of(pdu(INTERROGATE), PROPRIETARY)),
                OptionalInt.empty());
        from(TWO, request(3264));
        sent.clear();

        from(TWO, mixed);
        from(TWO, mixed);

        Apdu error = new Apdu.Unsupported(3265, List.of(pdu("110000 00000 0")));
        assertThat(sent).hasSize(3).endsWith(error, error);
    }

    @Test
    void aRadioHearsOnceWhatPassedOfAnInvokeThatIsPartlyBarred() {
        net.ask(1001, TO_TWO, INTERROGATE);
        Apdu mixed = new Apdu.Invoke(
                3264,
                IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(1001), List.of(ACK, PROPRIETARY)),
                OptionalInt.of(last().id()));
        sent.clear();

        assertThat(from(TWO, mixed).ssBy(1001)).hasSize(1);
        assertThat(from(TWO, mixed).ssBy(1001)).isEmpty();

        assertThat(sent).hasSize(2).containsOnly(new Apdu.Failure(OptionalInt.of(3264), Cause.UNSPECIFIED));
    }

    @Test
    void ourIdsHave16BitsAndEveryRequestIsServedAsBothSidesComeRound() {
        int requests = 66_000;
        Set<Integer> ids = new HashSet<>();
        for (int count = 1; count <= requests; count++) {
            net.one.core.inbox().receive(TWO, entity.write(absentRadio((short) count)));
            if (count % 500 == 0) {
                Rig.await(net.one.core.idle());
                sent.forEach(answer -> ids.add(((Apdu.Invoke) answer).id()));
                sent.clear();
                sentTo.clear();
            }
        }

        assertThat(net.one.counter("isi.sent")).isEqualTo(requests);
        assertThat(ids).hasSizeGreaterThan(65_000).allMatch(id -> id == id.shortValue());
    }

    @Test
    void aStrayResultIsRejectedAndEndsNoRequest() {
        net.ask(1001, TO_TWO, INTERROGATE);
        int open = last().id();
        for (int id : List.of(open, open + 1)) {
            net.observe(() -> Rig.await(
                    net.one.core.inbox().receive(TWO, HexFormat.of().parseHex("a2040202%04x".formatted(id)))));
        }

        assertThat(sentHex.subList(1, 3))
                .containsExactly("a4070202%04x820101".formatted(open), "a4070202%04x820100".formatted(open + 1));
        assertThat(from(TWO, answer(1, open)).ssBy(1001)).hasSize(1);
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        sentHex.add(HexFormat.of().formatHex(apdu));
        return super.send(peer, apdu);
    }

    private void leaveLittleRoom() {
        net.one.core.configure(Configs.of(CoreConfig.class, Map.of("maxWaiting", ROOM, "hangMillis", 60_000)));
    }

    private static Apdu request(int id) {
        return new Apdu.Invoke(
                id,
                IsiMessage.of(Route.RADIO_TO_NETWORK, TWO.tsi(1101), List.of(pdu(INTERROGATE))),
                OptionalInt.empty());
    }

    private static Apdu absentRadio(int id) {
        return new Apdu.Invoke(
                id, IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(3000), List.of(ACK)), OptionalInt.empty());
    }

    private static Apdu toNetwork(int id, SsPdu pdu) {
        return new Apdu.Invoke(id, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(pdu)), OptionalInt.empty());
    }
}
