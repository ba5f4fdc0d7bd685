package tetra.ss.console.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoginsTest {
    private static final String PASSWORD = "größe 12 zeichen";

    /** From Python's hashlib.pbkdf2_hmac. */
    private static final String HASH = "pbkdf2-sha512.1000.000102030405060708090a0b0c0d0e0f"
            + ".10e1576f157cbfe3e26d51c62c2ec4793fbb2797969e7f659276efc282e148e8";

    static final String ANNA = "anna:9001:viewer:" + HASH;

    private final Logins logins = new Logins(List.of(ANNA));

    @Test
    void theRightPasswordGivesTheIdentityHoweverItsAccentsAreComposed() {
        assertThat(logins.check(basic("anna:" + PASSWORD))).map(Login::identity).contains("9001");
        assertThat(logins.check(basic("anna:gro\u0308ße 12 zeichen"))).isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"anna:wrong", "anna:", "anna", ":", "admin:admin", "bert:" + PASSWORD, "anna:" + HASH})
    void nothingElseIsAcceptedEvenAfterARightLogin(String credentials) {
        assertThat(logins.check(basic("anna:" + PASSWORD))).isPresent();

        assertThat(logins.check(basic(credentials))).isEmpty();
        assertThat(logins.check(basic(credentials))).as("the second time").isEmpty();
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", "Basic", "Basic ", "Basic %%%", "Bearer YW5uYTp4"})
    void aDamagedHeaderIsNoLogin(String header) {
        assertThat(logins.check(header)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bert:9002:viewer:open-sesame | not a hash",
                "bert:open-sesame | NAME:IDENTITY:ROLE:HASH",
                "bert:9002:open-sesame:" + HASH + " | viewer or admin",
                "bert:open-sesame:viewer:" + HASH + " | 901-1-9001",
                "<open-sesame>:9002:viewer:" + HASH + " | name is 1 to 64"
            })
    void aFaultyEntryIsExplainedWithoutBeingRepeatedAndTheOthersCount(String entry, String cause) {
        Logins mixed = new Logins(List.of(ANNA, entry));

        assertThat(mixed.size()).isOne();
        assertThat(mixed.problems())
                .singleElement()
                .asString()
                .contains("login 2", cause)
                .doesNotContain("sesame");
    }

    @Test
    void aNameUsedTwiceLetsNeitherIn() {
        Logins twice = new Logins(List.of(ANNA, ANNA.replace("viewer", "admin")));

        assertThat(twice.check(basic("anna:" + PASSWORD))).isEmpty();
        assertThat(twice.problems()).singleElement().asString().contains("anna");
    }

    @Test
    void eachHashHasItsOwnSaltAndReadsBack() {
        String first = PasswordHash.of(PASSWORD, 1_000).toString();

        assertThat(PasswordHash.parse(first).matches(PASSWORD)).isTrue();
        assertThat(PasswordHash.of(PASSWORD, 1_000).toString()).isNotEqualTo(first);
    }

    private static String basic(String credentials) {
        return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
    }
}
