package tetra.ss.core.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Field;

class PduRefusalsTest {
    enum Meaning {
        ACCEPTED_WITH_CHANGES,
        DONE,
        NOT_INVOKED,
        NO_ROOM,
        NEVER
    }

    @ParameterizedTest
    @CsvSource({
        "X DEFINE ACK, result, 1, ,",
        "X DEFINE ACK, result, 0, , rejected",
        "X DEFINE ACK, accepted, 0, , rejected",
        "X DEFINE ACK, success, 1, ,",
        "X DEFINE ACK, result, 000, DONE,",
        "X DEFINE ACK, result, 010, ACCEPTED_WITH_CHANGES,",
        "X INTERROGATE ACK, result, 001, NOT_INVOKED,",
        "X INTERROGATE ACK, interrogation_result, 000, ,",
        "X ASSIGN ACK, assignment_result, 11, NO_ROOM, no room",
        "X INFORM ACK, answer, 10, NEVER, never",
        "X ACTIVATE ACK, reject_cause, 1, , cause 1",
        "X INVOCATION FAILURE, failure_cause, 11, NO_ROOM, no room",
        "X CALL BARRED, ss_pdu_type, 01101, , call barred",
        "X REJECTED, ss_pdu_type, 10101, , rejected",
        "X CLEARED, disconnect_cause, 00001, DONE,",
        "X ASSIGN, acknowledge, 0, ,"
    })
    void aRefusalIsKnownByItsNameItsCauseOrItsResult(
            String pdu, String name, String bits, @Nullable Meaning meaning, @Nullable String reason) {
        Field field = new Field(Field.Kind.NUMBER, name, 11, Bits.parse(bits), Optional.ofNullable(meaning), List.of());

        assertThat(PduRefusals.reasonIn(pdu, List.of(field))).isEqualTo(Optional.ofNullable(reason));
    }
}
