package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.api.request.Requester;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.isiss.Entity;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** What 901-1 passes on to its radios, and what it consents to, with the test playing its peers. */
class PeersWordTest implements IsiLink {
    private static final Mni THREE = new Mni(901, 3);
    private static final String TPI_INTERROGATE = bits("000011 01001 0001", Wire.ssi(1101), "0");
    private static final String TPI_ACK = bits("000011 01010 0");
    private static final String AL_INTERROGATE = bits("010101 00101 0001", Wire.ssi(1101), "0");
    private static final String AL_ACK = bits("010101 00110 0001", tsi(TWO, 1101), "001 0 0");
    private static final String CALL = Wire.n(7, 14);
    private static final String TALKING = bits("010100 10001", CALL, tsi(TWO, 1101), "11 0");
    private static final String CLEARED = bits("010100 10010", CALL, "0");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private final Entity entity = new Entity();
    private final List<Apdu> sent = new CopyOnWriteArrayList<>();
    private final Al al =
            net.one.install(new Al(net.one.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
    private int lastId;

    @BeforeEach
    void start() {
        net.one.core.transport().add(this);
        net.one.install(new Tpi(net.one.core));
        net.one.install(new Dl(net.one.core, Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        net.one.install(
                new As(net.one.core, net.lab.sites(), Configs.of(AsConfig.class, Map.of("provisionalPdus", true))));
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return Optional.of(Requester.SecurityClass.CLASS_2);
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        sent.add(entity.read(apdu, peer));
        return completedFuture(null);
    }

    @Test
    void noHeaderOfAnyServiceReachesARadioThatHasAskedNothing() {
        Hearing heard = net.observe(() -> {
            for (int header = 0; header < 1 << 11; header++) {
                receive(
                        TWO,
                        IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(9001), List.of(pdu(Wire.n(header, 11) + "0"))));
            }
        });

        assertThat(heard.all()).isEmpty();
        assertThat(net.one.counter("isi.forbidden")).isEqualTo(1 << 11);
    }

    @Test
    void anAnswerPassesOnlyFromTheNetworkAskedToTheRadioThatAskedAboutThatServiceAndInTime() {
        net.ask(1001, TO_TWO, TPI_INTERROGATE);

        assertThat(passes(THREE, 1001, TPI_ACK)).isFalse();
        assertThat(passes(TWO, 1002, TPI_ACK)).isFalse();
        assertThat(passes(TWO, 1001, AL_ACK)).isFalse();
        assertThat(passes(TWO, 1001, "000011 10001 0"))
                .as("an INFORM outside a call")
                .isFalse();
        assertThat(passes(TWO, 1001, TPI_ACK)).isTrue();
        assertThat(passes(TWO, 1001, TPI_ACK))
                .as("a further part of the answer")
                .isTrue();
        net.advance(Duration.ofSeconds(121));
        assertThat(passes(TWO, 1001, TPI_ACK)).isFalse();
    }

    @Test
    void anOpenAlRequestLetsNothingThroughButItsAnswer() {
        net.ask(1001, TO_TWO, AL_INTERROGATE);

        assertThat(passes(TWO, 1001, "010101 00111 0")).as("INVOKE1").isFalse();
        assertThat(passes(TWO, 1001, "010101 01101", tsi(TWO, 1101), "0"))
                .as("INFORMATION")
                .isFalse();
        assertThat(passes(TWO, 1001, AL_ACK)).isTrue();
    }

    @Test
    void withoutAlHereNotEvenItsAnswerPassesAndTheRadioIsToldSo() {
        net.stopForGood(net.one, al);
        net.ask(1001, TO_TWO, AL_INTERROGATE);
        Apdu answer = new Apdu.Invoke(
                1,
                IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(1001), List.of(pdu(AL_ACK))),
                OptionalInt.of(((Apdu.Invoke) sent.get(0)).id()));

        assertThat(net.observe(() -> net.one.core.inbox().receive(TWO, entity.write(answer)))
                        .ssBy(1001))
                .containsExactly(bits("010101 00010 0"));
    }

    @Test
    void dlIndicationsPassOnlyToAGrantedMonitorAboutACallThatTheNetworkServesAndHasToldOf() {
        assertThat(passes(TWO, 9001, TALKING)).as("before any INFORM").isFalse();
        assertThat(passes(TWO, 1001, inform(TWO, 1101)))
                .as("to a radio without a grant")
                .isFalse();
        assertThat(passes(THREE, 9001, inform(TWO, 1101)))
                .as("about a third network's user")
                .isFalse();
        assertThat(passes(TWO, 9001, inform(ONE, 1001)))
                .as("about a user who is here")
                .isFalse();
        net.migrate(1001, TWO);
        assertThat(passes(TWO, 9001, inform(ONE, 1001)))
                .as("about a visitor whom nobody watches")
                .isFalse();

        assertThat(passes(TWO, 9001, inform(TWO, 1101))).isTrue();
        assertThat(passes(THREE, 9001, CLEARED)).isFalse();
        assertThat(passes(TWO, 9001, TALKING)).isTrue();
        assertThat(passes(TWO, 9001, CLEARED)).isTrue();
        assertThat(passes(TWO, 9001, TALKING)).as("after the call").isFalse();
    }

    @Test
    void anOpenDlRequestLetsNoIndicationThrough() {
        net.ask(1001, TO_TWO, "010100 01011", CALL, "0");

        assertThat(passes(TWO, 1001, inform(TWO, 1101))).isFalse();
        assertThat(passes(TWO, 1001, "010100 10100", CALL, "0010 0")).isTrue();
    }

    @Test
    void onlyItsHomeAssignsARadiosAreas() {
        String assign = "001000 00101 0001 00000001 000000011 100 0 0";
        assertThat(passes(TWO, 1001, assign)).isFalse();

        net.migrate(1101, ONE);
        assertThat(passes(THREE, 1101, assign)).isFalse();
        assertThat(passes(TWO, 1101, assign)).isTrue();
    }

    @Test
    void theHomeRelaysNothingToAMigratedRadioThatItWouldBarItself() {
        net.migrate(1001, TWO);

        passes(THREE, 1001, "010101 00111 0");

        assertThat(sent).containsExactly(new Apdu.Failure(OptionalInt.of(lastId), Apdu.Cause.UNSPECIFIED));
    }

    @Test
    void onACallsConnectionOnlyTheFarEndSpeaksAndNotOfListening() {
        net.call(1001, Setup.to(1101));

        assertThat(heardInCall(TWO, 1001, "010101 00111 0")).isEmpty();
        assertThat(heardInCall(TWO, 1001, TALKING)).isEmpty();
        assertThat(heardInCall(THREE, 1001, "000011 10001 0")).isEmpty();
        assertThat(heardInCall(TWO, 1001, "000011 10001 0")).containsExactly(bits("000011 10001 0"));
    }

    @Test
    void theResultOfAnAlInvocationPassesUnaskedOnlyToItsListener() {
        String result = bits("010101 01011", tsi(TWO, 1101), "0100 0");
        net.two.install(new Al(net.two.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
        net.call(1001, Setup.to(1102));
        net.call(9001, Setup.to(1101).carrying("010101 00111 0"));

        assertThat(heardInCall(TWO, 1001, result)).isEmpty();
        assertThat(heardInCall(TWO, 9001, result)).containsExactly(result);
    }

    @Test
    void consentIsGivenOnlyToTheNetworkThatServesOurUser() {
        Runnable ask = () -> receive(TWO, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(consent("00"))));
        net.observe(ask);
        net.migrate(1001, TWO);
        net.observe(ask);

        assertThat(sent)
                .extracting(apdu -> ((Apdu.Invoke) apdu).message().pdus())
                .containsExactly(List.of(consent("10")), List.of(consent("01")));
        assertThat(net.one.audit())
                .containsExactly(
                        "REFUSED consent to attachment refused, not that network's to ask",
                        "STARTED consent to attachment given");
    }

    @Test
    void norIsItRenewedOnceOurUserHasLeftThatNetwork() {
        Runnable ask = () -> receive(TWO, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(consent("00"))));
        net.migrate(1001, TWO);
        net.observe(ask);
        net.migrate(1001, ONE);
        net.observe(ask);

        assertThat(sent)
                .extracting(apdu -> ((Apdu.Invoke) apdu).message().pdus())
                .containsExactly(List.of(consent("01")), List.of(consent("10")));
        assertThat(net.one.audit()).endsWith("ENDED consent to attachment ended, no longer that network's to ask");
    }

    @Test
    void norWhileTheDirectoryThrows() {
        net.migrate(1001, TWO);
        net.one.directoryThrows = true;
        net.expectedFaults.add("faults.directory");

        net.observe(() -> receive(TWO, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(consent("00")))));

        assertThat(sent)
                .extracting(apdu -> ((Apdu.Invoke) apdu).message().pdus())
                .containsExactly(List.of(consent("10")));
    }

    @Test
    void theRejectOfOneRequestDoesNotBarTheAnswerToAnother() {
        net.ask(1001, TO_TWO, "010101 01000", Wire.ssi(1102), "0");
        net.ask(1001, TO_TWO, AL_INTERROGATE);
        Apdu reject = new Apdu.Unsupported(
                ((Apdu.Invoke) sent.get(0)).id(), List.of(SsPdu.actionNotSupported(SsType.AL, 12)));

        assertThat(net.observe(() -> net.one.core.inbox().receive(TWO, entity.write(reject)))
                        .ssBy(1001))
                .hasSize(1);
        assertThat(passes(TWO, 1001, AL_ACK)).isTrue();
    }

    @Test
    void aDamagedConsentPduIsNotSupported() {
        String whole = consent("00").bits().toString();

        net.observe(() -> receive(TWO, IsiMessage.of(Route.NETWORK_TO_NETWORK, List.of(pdu(whole.substring(0, 100))))));

        assertThat(sent)
                .containsExactly(new Apdu.Unsupported(lastId, List.of(SsPdu.actionNotSupported(SsType.DL, 31))));
    }

    /** Session 5, to attach 9001 at their own wish to an individual call of 1001. */
    private static SsPdu consent(String step) {
        String permission =
                "dl.listen".chars().mapToObj(letter -> Wire.n(letter, 8)).collect(joining());
        Function<Integer, String> user = ssi -> Wire.n(ssi, 24) + Wire.HOME_EXTENSION;
        return pdu(bits(
                "010100 11111",
                step,
                Wire.n(0, 16),
                Wire.n(5, 16),
                "01",
                user.apply(9001),
                user.apply(9001),
                user.apply(1001),
                "0",
                Wire.n(9, 7),
                permission,
                "0"));
    }

    private static String inform(Mni network, int watched) {
        return bits(
                "010100 00111",
                CALL,
                tsi(network, watched),
                tsi(network, watched),
                tsi(TWO, 1102),
                "000 0 00 00 0000 0");
    }

    private boolean passes(Mni peer, int radio, String... ssPdu) {
        IsiMessage message =
                IsiMessage.of(Route.NETWORK_TO_RADIO, net.radio(radio).identity(), List.of(pdu(bits(ssPdu))));
        return net.observe(() -> receive(peer, message)).ssBy(radio).contains(bits(ssPdu));
    }

    private List<String> heardInCall(Mni peer, int radio, String ssPdu) {
        byte[] apdu = entity.write(new Apdu.Invoke(
                ++lastId, IsiMessage.of(Route.CALL_TO_RADIOS, List.of(pdu(ssPdu))), OptionalInt.empty()));
        return net.observe(() ->
                        net.one.core.inbox().receiveInCall(net.radio(radio).latestCall(), peer, apdu))
                .ssBy(radio);
    }

    private void receive(Mni peer, IsiMessage message) {
        net.one.core.inbox().receive(peer, entity.write(new Apdu.Invoke(++lastId, message, OptionalInt.empty())));
    }

    private static SsPdu pdu(String bits) {
        return new SsPdu(Bits.parse(bits));
    }
}
