package tetra.ss.codec.cmce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;

/** EN 300 392-9, 7.2.1 and 7.3. */
class FacilityTest {
    private static final String INVOKE = " 010101 01010 0 ";
    private static final String MNI = " 1110000101 00000000000010 ";
    private static final SsPdu PDU = new SsPdu(Bits.parse(INVOKE));

    static Stream<Arguments> routeings() {
        return Stream.of(
                arguments("00", Routeing.SAME_SWMI),
                arguments("01", Routeing.END_SWMI),
                arguments("10", Routeing.CALLED_HOME),
                arguments("11" + MNI, Routeing.to(new Mni(901, 2))));
    }

    @ParameterizedTest
    @MethodSource("routeings")
    void anUplinkElementStartsWithRouteing(String digits, Routeing routeing) {
        assertThat(new UplinkFacility(routeing, PDU).encode()).isEqualTo(Bits.parse(digits + INVOKE));
        assertThat(UplinkFacility.decode(Bits.parse(digits + INVOKE))).isEqualTo(new UplinkFacility(routeing, PDU));
    }

    @Test
    void acceptsTheElementWithoutRouteingOfExampleE7() {
        Bits bits = Bits.parse(
                "00111 0000 0 0 00000000 0 0000 00 01 000000000000001111101001 1 1 0011 00000001100" + INVOKE + "0");

        UplinkPdu setup = UplinkPdu.decode(bits);

        assertThat(setup.facilities()).containsExactly(new UplinkFacility(Routeing.SAME_SWMI, PDU));
        assertThat(setup.encode()).isEqualTo(bits);
    }

    @Test
    void aMalformedElementIsCountedAndSpoilsNothingElse() {
        UplinkExtras up = UplinkExtras.NONE
                .with(ElementId.FACILITY.with(Bits.parse("0101")))
                .with(ElementId.FACILITY.with(Bits.parse("11 1110000101 000")))
                .with(ElementId.EXTERNAL_NUMBER.with(Bits.parse("1111")))
                .with(new UplinkFacility(Routeing.END_SWMI, PDU));
        DownlinkExtras down = DownlinkExtras.of(List.of(PDU))
                .with(ElementId.FACILITY.with(Bits.EMPTY))
                .with(new ExternalNumber("112"));

        assertThat(up.facilities()).containsExactly(new UplinkFacility(Routeing.END_SWMI, PDU));
        assertThat(up.unreadableFacilities()).isEqualTo(2);
        assertThat(up.externalNumber()).isEmpty();
        assertThat(down.facilities()).containsExactly(PDU);
        assertThat(down.unreadableFacilities()).isEqualTo(1);
        assertThat(down.externalNumber()).contains(new ExternalNumber("112"));
    }

    @Test
    void eachContainerTakesOnlyItsOwnRouteingAndWhatFits() {
        assertThatIllegalArgumentException().isThrownBy(() -> new UplinkFacility(Routeing.SENDER_HOME, PDU));
        assertThatIllegalArgumentException().isThrownBy(() -> UFacility.of(Routeing.END_SWMI, List.of(PDU)));
        assertThatIllegalArgumentException().isThrownBy(() -> new Routeing(Routeing.Kind.NAMED_SWMI, Optional.empty()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse("0".repeat(2046)))));
        assertThatIllegalArgumentException().isThrownBy(() -> DFacility.of(List.of()));
        assertThatIllegalArgumentException().isThrownBy(() -> DFacility.of(Collections.nCopies(16, PDU)));
    }

    @Test
    void refusesMalformedFacilityPdus() {
        assertRefused("10000 10 0001 00000001100" + INVOKE + "0", UplinkPdu::read, "routeing", 5);
        assertRefused("10000 00 0001 00000000101 01010 0", UplinkPdu::read, "ss_pdus", 22);
        assertThatThrownBy(() -> UFacility.decode(Bits.parse("10000 00 0000 0")))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("number_of_ss_pdus");
        assertThatThrownBy(() -> UFacility.decode(UTxCeased.of(1).encode()))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("pdu_type");
        assertThatThrownBy(() -> DFacility.decode(Bits.parse("01001 00000000000001 0 0")))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("pdu_type");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10000 10 0001 00000001100" + INVOKE + "0",
                "10000 00 0001 00000001100" + INVOKE + "0 111",
                "10000 11" + MNI + "0001 00001000000" + INVOKE,
                "10000 01 0010 00000001100" + INVOKE + "00000001100 010101 0101",
                "10000 00 0010 00000000011 101 00000001100" + INVOKE + "0"
            })
    void salvagesEveryWholeHeader(String digits) {
        assertThatThrownBy(() -> UFacility.decode(Bits.parse(digits))).isInstanceOf(DecodeException.class);
        assertThat(UFacility.salvage(Bits.parse(digits))).containsExactly(PDU);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "10000 0",
                "10000 11 1110",
                "10000 00 0001 00000001100 010101 0101",
                "00111 00 0001 00000001100" + INVOKE
            })
    void salvagesNothingWithoutAHeader(String digits) {
        assertThat(UFacility.salvage(Bits.parse(digits))).isEmpty();
    }
}
