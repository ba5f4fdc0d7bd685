package tetra.ss.codec.cmce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.UserData;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;

/** TS 100 392-2, 14.7. */
class CmcePduTest {
    static List<Samples.Sample> samples() {
        return Samples.all();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void matchesItsTable(Samples.Sample sample) {
        assertThat(sample.pdu().encode()).isEqualTo(sample.bits());
        assertThat(sample.decode(sample.bits())).isEqualTo(sample.pdu());
    }

    @Test
    void everyPduTypeHasASample() {
        assertThat(samples().stream().<Object>map(sample -> sample.pdu().type()).toList())
                .containsAll(List.of(UplinkType.values()))
                .containsAll(List.of(DownlinkType.values()));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void onlyTheFinalOBitMayBeMissingAndNoBitMayBeAdded(Samples.Sample sample) {
        Bits bits = sample.bits();
        ExplainingReader in = new ExplainingReader("TEST", bits);
        assertThat(sample.pdu() instanceof UplinkPdu ? UplinkPdu.read(in) : DownlinkPdu.read(in))
                .isEqualTo(sample.pdu());
        int oBit = in.fields().stream()
                .filter(field -> field.name().equals("o_bit"))
                .findFirst()
                .orElseThrow()
                .offset();

        for (int length = 0; length < bits.length(); length++) {
            Bits cut = bits.slice(0, length);
            if (length != oBit) {
                assertThatThrownBy(() -> sample.decode(cut)).isInstanceOf(DecodeException.class);
            } else if (oBit == bits.length() - 1) {
                assertThat(sample.decode(cut)).isEqualTo(sample.pdu());
            }
        }
        assertThatThrownBy(() -> sample.decode(Bits.parse(bits + "0")))
                .hasMessage(sample.pdu().type() + ", end at bit " + bits.length() + ": 1 bit too many");
    }

    @Test
    void refusesReservedValuesByName() {
        assertRefused("10001 0", DownlinkPdu::read, "pdu_type", 0);
        assertRefused("00001 01001000110100 001 1 0 0", UplinkPdu::read, "pdu_type", 0);
        assertRefused("00011 01001000110100 1111 10 1 0", DownlinkPdu::read, "call_time_out", 19);
        assertRefused("01000 00 00000111 0000000000000010 0", DownlinkPdu::read, "calling_party_type_identifier", 5);
        assertRefused(
                "00101 01001000110100 0 0 1 00000000 1 110011 0 0", DownlinkPdu::read, "poll_response_percentage", 31);
    }

    @Test
    void aReservedCauseOrNotificationDoesNotStopARelease() {
        assertThat(DownlinkPdu.decode(Bits.parse("00110 00000000000001 11111 1 1 111111 0")))
                .isEqualTo(DRelease.of(1, DisconnectCause.of(31)).withNotification(Notification.of(63)));
    }

    @Test
    void keepsUnknownElementsWholeAndSendsThemInOrder() {
        String unknown = "1 1001 11111111111" + "10".repeat(1023) + "1";
        String dtmf = "1 0001 00000000011 001";

        UplinkPdu pdu = UplinkPdu.decode(Bits.parse("01001 00000000000001 1" + unknown + dtmf + "0"));

        assertThat(pdu.encode()).isEqualTo(Bits.parse("01001 00000000000001 1" + dtmf + unknown + "0"));
    }

    @Test
    void cannotHoldAnInvalidValue() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> UTxCeased.of(16384))
                .withMessageContaining("call identifier");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> UStatus.of(16, new Ssi(1), 0))
                .withMessageContaining("area selection");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DStatus.of(new ShortNumber(1), 0))
                .withMessageContaining("callingParty");
        assertThatIllegalArgumentException().isThrownBy(() -> new UserData(1, Bits.parse("1")));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new UnsupportedFunction(7, Optional.empty(), 0, Bits.parse("1")));
    }
}
