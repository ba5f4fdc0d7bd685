package tetra.ss.al;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Wire.HOME_EXTENSION;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.lab.al.AlTerminal;
import tetra.ss.lab.al.Primitive;
import tetra.ss.lab.radio.Radio;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** Draft prETS 300 392-12-21: tables 10 to 26, annex A, and the radios' entities with their primitives. */
class AlDraftTest {
    private static final String INTERROGATION = "000001 0011";
    private static final String INVOCATION = "000001 0101";
    private static final Dialect DIALECT = Dialect.named(Dialect.DRAFT);

    // Annex A leaves the numbers open: short number 7, SSI 1002, and 3000 with its extension.
    private static final String SHORT = "00" + n(7, 8);
    private static final String FULL = "10" + n(3000, 24) + HOME_EXTENSION;
    private static final String A1 = bits(INTERROGATION, "0011", SHORT, ssi(1002), FULL, "0");
    private static final String A2 = bits(INTERROGATION, "0011", SHORT, "000", ssi(1002), "001", FULL, "011", "0");
    private static final String A3 = bits(INVOCATION, ssi(1001), "1 1", ssi(9002), "0");
    private static final String A4 = bits(INVOCATION, ssi(1001), "0000 0");

    @RegisterExtension
    final Rig rig = new Rig("short 9001 7 1001");

    private final Map<Integer, AlTerminal> terminals = new HashMap<>();

    @BeforeEach
    void install() {
        rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("dialect", Dialect.DRAFT))));
        for (Radio radio : rig.lab().air().radios()) {
            AlTerminal terminal = new AlTerminal(radio, () -> DIALECT);
            terminals.put(radio.identity().ssi(), terminal);
            radio.install(terminal);
        }
    }

    @Test
    void theNetworkAnswersExampleA3WithA4AndA1WithA2() {
        Hearing heard = rig.call(9001, Setup.to(1001).carrying(A3));
        assertThat(ssIn(heard.one(9001, DConnect.class))).containsExactly(A4);
        assertThat(heard.one(1001, DSetup.class).notification()).contains(Notification.of(3));
        assertThat(ssIn(heard.one(9002, DSetup.class))).containsExactly(bits(INVOCATION, n(1, 14), ssi(1001), "0"));
        assertThat(rig.ask(9001, A1)).containsExactly(A2);
    }

    @Test
    void aRadioWritesTheRequestsOfAnnexAAndTables13And15() {
        List<Address> three = List.of(new ShortNumber(7), new Ssi(1002), Rig.id(3000));
        assertThat(written(DIALECT.interrogate(), Repeated.list(three))).isEqualTo(A1);
        assertThat(written(
                        DIALECT.invoke(), new AlMessage.Invoke(Optional.of(new Ssi(1001)), Optional.of(new Ssi(9002)))))
                .isEqualTo(A3);
        assertThat(written(DIALECT.addListener(), new AlMessage.AddListener(Optional.of(5), new Ssi(9002))))
                .isEqualTo(bits(INVOCATION, n(5, 14), ssi(9002), "0"));
        assertThat(written(
                        DIALECT.response(),
                        new AlMessage.Response(Optional.of(5), InvocationResult.AFFECTED_USER_BUSY)))
                .isEqualTo(bits(INVOCATION, n(5, 14), "0011 0"));
    }

    @Test
    void directionAndLengthTellTheFiveInvocationsApartWhateverTheirFields() {
        Random random = new Random(1996);
        Supplier<Address> address = () -> List.of(
                        new ShortNumber(random.nextInt(256)),
                        new Ssi(random.nextInt(1 << 24)),
                        Tsi.unpack(random.nextLong(1L << 48)))
                .get(random.nextInt(3));
        for (int round = 0; round < 2_000; round++) {
            Optional<Integer> call = Optional.of(random.nextInt(1 << 14));
            InvocationResult result = InvocationResult.values()[random.nextInt(9)];
            assertFound(
                    DIALECT.invoke(), new AlMessage.Invoke(Optional.of(address.get()), Optional.empty()), Direction.UP);
            assertFound(
                    DIALECT.invoke(),
                    new AlMessage.Invoke(Optional.of(address.get()), Optional.of(address.get())),
                    Direction.UP);
            assertFound(DIALECT.addListener(), new AlMessage.AddListener(call, address.get()), Direction.UP);
            assertFound(DIALECT.response(), new AlMessage.Response(call, result), Direction.UP);
            assertFound(DIALECT.invokeAck(), new AlMessage.Outcome(address.get(), result), Direction.DOWN);
            assertFound(
                    DIALECT.information(),
                    new AlMessage.Information(call, address.get(), Optional.empty()),
                    Direction.DOWN);
        }
    }

    @Test
    void oneUserIsSubscriberType0AndARangeIsType1() {
        rig.call(9001, Setup.to(1003).carrying(INVOCATION, ssi(1003), "0"));
        assertThat(rig.ask(9001, INTERROGATION, "0000", ssi(1003), "0"))
                .containsExactly(bits(INTERROGATION, "0000", ssi(1003), "000 0"));
        assertThat(rig.ask(9001, INTERROGATION, "0001", ssi(1001), ssi(1005), "0"))
                .containsExactly(
                        bits(INTERROGATION, "0001", ssi(1001), "001", ssi(1002), "001 0"),
                        bits(INTERROGATION, "0000", ssi(1003), "000 0"),
                        bits(INTERROGATION, "0001", ssi(1004), "001", ssi(1005), "001 0"));
    }

    @Test
    void interrogationHasTheFailuresOfTable25() {
        assertThat(rig.ask(1005, INTERROGATION, "0000", ssi(1005), "0"))
                .containsExactly(bits(INTERROGATION, "0000", ssi(1005), "010 0"));
        assertThat(rig.ask(9001, INTERROGATION, "0001", ssi(1), ssi(0xFFFFFF), "0"))
                .containsExactly(bits(INTERROGATION, "0001", ssi(1), "100", ssi(0xFFFFFF), "100 0"));
        assertThat(rig.ask(9001, INTERROGATION, "1011", ssi(1001), "0"))
                .containsExactly(bits(INTERROGATION, "0000", ssi(1001), "100 0"));
        assertThat(rig.ask(9001, INTERROGATION, "0000 01 0000"))
                .containsExactly(bits(INTERROGATION, "0000", ssi(0), "101 0"));
    }

    @Test
    void aRequestInAUFacilityHasTheSwitchSetUpTheCall() {
        Hearing heard = rig.uplink(9001, Wire.uFacility(A3));
        assertThat(heard.ssBy(9001)).containsExactly(A4);
        assertThat(heard.radios()).containsExactlyInAnyOrder(9001, 1001, 9002);
    }

    @Test
    void theAffectedPartyOfThePduCountsNotTheCalledParty() {
        assertThat(rig.call(9001, Setup.to(1002).carrying(INVOCATION, ssi(1001), "0"))
                        .radios())
                .containsExactlyInAnyOrder(9001, 1001);
    }

    @Test
    void theOtherDialectAndAnUnlicensedDraftBothClearTheCall() {
        assertThat(rig.call(9001, Setup.to(1001).carrying("010101 00111 0")).typesBy(9001))
                .containsExactly("D-RELEASE");
        rig.lab().licence().set("al", false);
        assertThat(ssIn(rig.call(9001, Setup.to(1001).carrying(A3)).one(9001, DRelease.class)))
                .containsExactly(bits("000001 00000 0"));
    }

    @Test
    void eachEntityGivesItsApplicationItsPrimitive() {
        rig.observe(() -> terminals.get(9001).invoke(new Ssi(1001), Optional.empty()));
        rig.observe(() -> terminals.get(9001).addListener(new Ssi(9002)));
        rig.observe(() -> terminals.get(9001).interrogate(Repeated.list(List.of(new Ssi(1001)))));
        Primitive accepted = new Primitive.InvokeConfirm(new Ssi(1001), InvocationResult.ACCEPTED);
        assertThat(terminals.get(9001).takePrimitives())
                .containsExactly(
                        accepted,
                        accepted,
                        new Primitive.InterrogateConfirm(Repeated.list(List.of(
                                new AlMessage.Finding(new Ssi(1001), AlMessage.Status.INVOKED, Optional.empty())))));
        assertThat(terminals.get(1001).takePrimitives()).containsExactly(new Primitive.InvokeIndication(false));
        assertThat(terminals.get(9002).takePrimitives())
                .containsExactly(new Primitive.InformationIndication(new Ssi(1001)));
    }

    @ParameterizedTest
    @EnumSource(names = {"NOT_SUPPORTED", "NOT_AUTHORIZED", "AFFECTED_USER_BUSY", "ANY_REASON"})
    void theAffectedRadiosResponseReachesTheServedUser(InvocationResult response) {
        terminals.get(1001).respondWith(response);
        rig.observe(() -> terminals.get(9001).invoke(new Ssi(1001), Optional.empty()));
        assertThat(terminals.get(9001).takePrimitives())
                .containsExactly(new Primitive.InvokeConfirm(new Ssi(1001), response));
    }

    @Test
    void aUserWhoNamesThemselvesAsksToBeHeard() {
        Hearing heard = rig.observe(() -> terminals.get(1001).askToBeHeard(new Ssi(9001)));
        assertThat(heard.one(1001, DConnect.class).grant()).isEqualTo(TransmissionGrant.GRANTED);
        assertThat(terminals.get(9001).takePrimitives())
                .containsExactly(new Primitive.InformationIndication(new Ssi(1001)));
    }

    @Test
    void aRequestThatCannotBeSentIsAnErrorIndication() {
        assertThat(rig.observe(() ->
                                terminals.get(9001).interrogate(Repeated.list(Collections.nCopies(11, new Ssi(1)))))
                        .all())
                .isEmpty();
        assertThat(terminals.get(9001).takePrimitives())
                .containsExactly(new Primitive.ErrorIndication("a list has 1 to 10 entries, not 11"));
    }

    private static <M> String written(Pdu<M> kind, M contents) {
        return kind.encode(contents).bits().toString();
    }

    private static <M> void assertFound(Pdu<M> kind, M contents, Direction direction) {
        assertThat(DIALECT.read(kind, kind.encode(contents), direction)).contains(contents);
    }
}
