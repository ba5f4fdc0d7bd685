package tetra.ss.as.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.as.api.Area;

class AreaTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "sites 1 901-2-7",
                "circle -33.9 151.2 500",
                "rectangle -20 178 -15 -178",
                "line 50 1 2 3.5 4",
                "network",
                "cell",
                "location-area"
            })
    void anAreaIsShownAsItIsWritten(String text) {
        assertThat(AreaText.show(parse(text))).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        circle 52,5 13 100 | is not a number
        circle NaN 13 100 | is not a number
        circle 95 13 100 | latitude 95.0
        circle 52 13 | write circle
        circle 52 13 0 | a distance is 1 to
        sites 1..999999999 | at most 10000 sites
        sites | 1 to 10000 sites
        rectangle 5 0 4 1 | lies north
        square 1 | is no area
        """)
    void aFaultIsNamed(String text, String cause) {
        assertThatIllegalArgumentException().isThrownBy(() -> parse(text)).withMessageContaining(cause);
    }

    private static Area parse(String text) {
        List<String> words = List.of(text.split(" "));
        return AreaText.parse(words.get(0), words.subList(1, words.size()));
    }
}
