package tetra.ss.al.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage.AddListener;
import tetra.ss.al.pdu.AlMessage.Finding;
import tetra.ss.al.pdu.AlMessage.Information;
import tetra.ss.al.pdu.AlMessage.Invoke;
import tetra.ss.al.pdu.AlMessage.Outcome;
import tetra.ss.al.pdu.AlMessage.Response;
import tetra.ss.al.pdu.AlMessage.Status;
import tetra.ss.al.pdu.AlMessage.TxDemand;
import tetra.ss.al.pdu.AlMessage.TxGranted;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;

/** Each published PDU against bits worked out from its table. */
class CurrentLayoutsTest {
    private static final Address USER = new Ssi(1001);
    private static final Address FOREIGN = new Mni(234, 73).tsi(61044);
    private static final String FOREIGN_BITS = "10" + n(61044, 24) + n(234, 10) + n(73, 14);

    @Test
    void interrogation() {
        assertBits(
                CurrentLayouts.INTERROGATE,
                Repeated.list(List.of(new ShortNumber(148), FOREIGN)),
                "00101 0010 00",
                n(148, 8),
                FOREIGN_BITS,
                "0");
        // Each entry has its own O-bit and no M-bit (TS 100 392-2, E.1.1).
        assertBits(
                CurrentLayouts.INTERROGATE_ACK,
                Repeated.list(List.of(
                        new Finding(USER, Status.INVOKED, Optional.of(FOREIGN)),
                        new Finding(USER, Status.NOT_SUPPORTED, Optional.empty()))),
                "00110 0010",
                ssi(1001),
                "000 1 1",
                FOREIGN_BITS,
                ssi(1001),
                "111 0",
                "0");
    }

    @Test
    void invocation() {
        assertBits(CurrentLayouts.INVOKE1, new Invoke(Optional.empty(), Optional.empty()), "00111 0");
        assertBits(CurrentLayouts.INVOKE2, new AddListener(Optional.empty(), FOREIGN), "01000", FOREIGN_BITS, "0");
        assertBits(CurrentLayouts.INVOKE, Empty.VALUE, "01001 0");
        assertBits(
                CurrentLayouts.INVOKE_ACK, new Response(Optional.empty(), InvocationResult.ANY_REASON), "01010 1000 0");
        assertBits(
                CurrentLayouts.INVOKE1_ACK,
                new Outcome(USER, InvocationResult.AFFECTED_USER_BUSY),
                "01011",
                ssi(1001),
                "0011 0");
        assertBits(
                CurrentLayouts.INVOKE2_ACK,
                new Outcome(FOREIGN, InvocationResult.ACCEPTED),
                "01100",
                FOREIGN_BITS,
                "0000 0");
        assertBits(
                CurrentLayouts.INFORMATION,
                new Information(Optional.empty(), USER, Optional.empty()),
                "01101",
                ssi(1001),
                "0");
        assertBits(
                CurrentLayouts.INFORMATION,
                new Information(Optional.empty(), USER, Optional.of(FOREIGN)),
                "01101",
                ssi(1001),
                "1 1",
                FOREIGN_BITS,
                "0");
    }

    @Test
    void transmission() {
        assertBits(
                CurrentLayouts.TX_DEMAND,
                new TxDemand(USER, DemandPriority.PRE_EMPTIVE, Encryption.CLEAR),
                "01110",
                ssi(1001),
                "10 0 0");
        assertBits(
                CurrentLayouts.TX_GRANTED,
                new TxGranted(TransmissionGrant.GRANTED_TO_ANOTHER, Encryption.CLEAR),
                "01111 11 0 0");
        assertBits(CurrentLayouts.TX_INFORM, Empty.VALUE, "10000 0");
        assertBits(CurrentLayouts.TX_INTERRUPT, USER, "10001", ssi(1001), "0");
        assertBits(CurrentLayouts.TX_REJECT, Empty.VALUE, "10010 0");
    }

    @Test
    void theClosingMBitMayBeMissing() {
        SsPdu unclosed = new SsPdu(Bits.parse(bits("010101 01101", ssi(1001), "1 1", FOREIGN_BITS)));
        assertThat(CurrentLayouts.INFORMATION.decode(unclosed).listener()).contains(FOREIGN);
    }

    @ParameterizedTest
    @CsvSource({
        "0, AL OLD INVOKE1",
        "0000, AL INVOKE ACK",
        "0000 0, AL INVOKE ACK",
        "1000, AL INVOKE ACK",
        "1000 0, AL INVOKE ACK"
    })
    void lengthTellsTheTwoPdusOfType10Apart(String rest, String name) {
        SsPdu pdu = new SsPdu(Bits.parse(bits("010101 01010", rest)));
        assertThat(CurrentLayouts.AL.find(pdu, Direction.UP).map(SsLayout::name))
                .contains(name);
    }

    private static <M> void assertBits(Pdu<M> kind, M contents, String... afterSsType) {
        String expected = bits("010101", bits(afterSsType));
        assertThat(kind.encode(contents).bits()).hasToString(expected);
        assertThat(kind.decode(new SsPdu(Bits.parse(expected)))).isEqualTo(contents);
    }
}
