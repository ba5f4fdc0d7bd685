package tetra.ss.codec.ss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.codec.Pinned.assertPinned;
import static tetra.ss.codec.Pinned.assertRefused;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.Bits;

/** EN 300 392-9, 8.4.3 and 8.4.4. */
class ExternalNumberTest {
    @Test
    void digitsFollowTheirCount() {
        assertPinned(
                "00101 1100 0100 1001 1010 1011",
                new ExternalNumber("+49*#"),
                ExternalNumber::read,
                ExternalNumber::write);
        assertPinned("00000", new ExternalNumber(""), ExternalNumber::read, ExternalNumber::write);
        assertPinned(
                "11000" + "0111".repeat(24),
                new ExternalNumber("7".repeat(24)),
                ExternalNumber::read,
                ExternalNumber::write);
    }

    @Test
    void refusesReservedDigitsAndMoreThan24() {
        assertRefused("00001 1101", ExternalNumber::read, "external_subscriber_number", 5);
        assertRefused("11001" + "0111".repeat(25), ExternalNumber::read, "external_subscriber_number", 5);
        assertThatIllegalArgumentException().isThrownBy(() -> new ExternalNumber("7".repeat(25)));
        assertThatIllegalArgumentException().isThrownBy(() -> new ExternalNumber("1 2"));
    }

    @Test
    void theCmceFormHasNoCount() {
        assertThat(new ExternalNumber("112").digitBits()).isEqualTo(Bits.parse("0001 0001 0010"));
        assertThat(ExternalNumber.ofDigitBits(Bits.parse("0001 0001 0010"))).contains(new ExternalNumber("112"));
        assertThat(ExternalNumber.ofDigitBits(Bits.parse("0001 0"))).isEmpty();
    }

    @Test
    void parameters() {
        assertPinned(
                "1001 010 11",
                new ExternalNumberParameters(NumberingPlan.PRIVATE, TypeOfNumber.NATIONAL, Screening.NETWORK_PROVIDED),
                ExternalNumberParameters::read,
                ExternalNumberParameters::write);
        assertRefused("0010 000 00", ExternalNumberParameters::read, "numbering_plan_identification", 0);
        assertRefused("0001 101 00", ExternalNumberParameters::read, "type_of_number", 4);
    }

    @ParameterizedTest
    @CsvSource({
        "000, ALL_CALLS,",
        "001, INTERNATIONAL_BARRED,",
        "010, ONLY_EMERGENCY_ALLOWED,",
        "011 00001 1001, NUMBER_BARRED, 9",
        "100 00010 0000 0000, PREFIX_BARRED, 00",
        "101 00001 0011, NUMBER_ALLOWED, 3",
        "110 00001 1100, PREFIX_ALLOWED, +"
    })
    void restrictions(String digits, RestrictionKind kind, String number) {
        assertPinned(
                digits,
                new CallRestriction(kind, Optional.ofNullable(number).map(ExternalNumber::new)),
                CallRestriction::read,
                CallRestriction::write);
    }

    @Test
    void aRestrictionHasDigitsExactlyWhenItsKindDoes() {
        assertRefused("111", CallRestriction::read, "number_type", 0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new CallRestriction(RestrictionKind.PREFIX_BARRED, Optional.empty()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new CallRestriction(RestrictionKind.ALL_CALLS, Optional.of(new ExternalNumber("1"))));
    }
}
