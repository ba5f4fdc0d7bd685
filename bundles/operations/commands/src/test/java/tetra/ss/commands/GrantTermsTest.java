package tetra.ss.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrantTermsTest {
    private static final Instant NOW = Instant.parse("2030-01-10T10:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            8h                                  | 2030-01-10T18:00:00Z | ''
            1H30M REF W-1                       | 2030-01-10T11:30:00Z | W-1
            ref ref until 30d                   | 2030-02-09T10:00:00Z | ref
            2030-01-31                          | 2030-01-31T00:00:00Z | ''
            31.01.2030 ref Az. 12/30            | 2030-01-31T00:00:00Z | Az. 12/30
            until Jan 31, 2030                  | 2030-01-31T00:00:00Z | ''
            1/31/2030 2:30 PM +01:00            | 2030-01-31T13:30:00Z | ''
            from 2030-01-10 until 2030-01-10    | 2030-01-11T00:00:00Z | ''
            """)
    void termsAreRead(String words, Instant until, String reference) {
        assertThat(GrantTerms.parse(List.of(words.split(" ", -1)), NOW))
                .isEqualTo(new GrantTerms(Optional.of(until), reference));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            8                                   | or a length such as 8h
            8h rfe W-1                          | or a length such as 8h
            01/02/2030                          | can be read two ways
            8h ref                              | needs a value
            8h until 9h                         | does not go with
            ref a ref b                         | given twice
            from 2030-01-11 until 2030-01-11    | holds from when it is given
            ref ääääääääääää                    | at most 64
            """)
    void aSlipIsRefusedAndNeverMakesAGrantWithoutAnEnd(String words, String cause) {
        assertThatThrownBy(() -> GrantTerms.parse(List.of(words.split(" ", -1)), NOW))
                .hasMessageContaining(cause);
    }
}
