package tetra.ss.licence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.felix.hc.api.Result;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.codec.identity.Mni;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.Terms;
import tetra.ss.settings.CheckedConfig;

class LicencesTest {
    private static final KeyPair VENDOR = Keys.generate();
    private static final Mni HOME = Mni.parse("901-1");

    @TempDir
    Path dir;

    private volatile Instant now = Instant.parse("2029-01-01T00:00:00Z");
    private Licences licences;

    @BeforeEach
    void start() throws IOException {
        Files.writeString(dir.resolve("trust.pem"), Keys.pem(VENDOR.getPublic()));
        Map<String, Object> settings = Map.of(
                "folder",
                dir.resolve("in").toString(),
                "trust",
                dir.resolve("trust.pem").toString());
        Object host = Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Directory.class, SwitchClock.class},
                (self, method, arguments) -> method.getName().equals("network") ? HOME : now);
        licences = new Licences((Directory) host, (SwitchClock) host, CheckedConfig.of(LicenceConfig.class, settings));
    }

    @AfterEach
    void stop() {
        licences.stop();
    }

    @Test
    void aDroppedFileEnablesItsFeaturesAndDeletingItEndsThem() throws IOException {
        assertThat(licences.allows("tpi")).isFalse();
        assertThat(health()).isEqualTo(Result.Status.CRITICAL);

        Files.writeString(dir.resolve("in/a"), signed("2030-01-01", "tpi"));
        Awaitility.await().until(() -> licences.allows("tpi"));
        assertThat(licences.allows("dl")).isFalse();
        assertThat(health()).isEqualTo(Result.Status.OK);

        Files.delete(dir.resolve("in/a"));
        Awaitility.await().until(() -> !licences.allows("tpi"));
        assertThat(drop("a", "rubbish")).doesNotContain("as it was before");
    }

    @Test
    void theRevisionChangesWithWhatIsAllowedAndNotOtherwise() throws IOException {
        Object unlicensed = licences.revision();
        drop("a", signed("2030-01-01", "tpi"));
        Object licensed = licences.revision();
        assertThat(licensed).isNotEqualTo(unlicensed);

        now = Instant.parse("2029-06-01T00:00:00Z");
        licences.refresh();
        assertThat(licences.revision()).isEqualTo(licensed);
        now = Instant.parse("2031-01-01T00:00:00Z");
        assertThat(licences.revision()).isNotEqualTo(licensed);
    }

    static Stream<Object[]> badLicences() {
        Terms dl = terms(HOME, "2030-01-01", Map.of(), "dl");
        return Stream.of(
                new Object[] {LicenceFile.issue(dl, Keys.generate().getPrivate()), "forged or altered"},
                new Object[] {signed("2030-01-01", "as").replace("feature: as", "feature: dl"), "forged or altered"},
                new Object[] {signed("2030-01-01", "dl") + "feature: al\n", "cut or altered"},
                new Object[] {signed("2030-01-01", "dl").substring(0, 150), "cut or altered"},
                new Object[] {signed("2028-12-01", "dl"), "expired on 2028-12-01"},
                new Object[] {
                    LicenceFile.issue(terms(Mni.parse("901-2"), "2030-01-01", Map.of(), "dl"), VENDOR.getPrivate()),
                    "for network 901-2, and this is 901-1"
                },
                new Object[] {"", "not a licence"},
                new Object[] {"x".repeat(70_000), "larger than 64 KiB"});
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("badLicences")
    void aBadFileSaysWhyAndLeavesTheGoodOneInForceEvenWhenCopiedOverIt(String text, String why) throws IOException {
        drop("a", signed("2030-01-01", "tpi"));
        Path elsewhere = Files.writeString(dir.resolve("offered"), text);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> licences.add(elsewhere))
                .withMessageContaining(why);
        assertThat(drop("a", text)).contains(why);
        stop();
        start();

        assertThat(licences.allows("tpi")).isTrue();
        assertThat(licences.allows("dl")).isFalse();
        assertThat(health()).isEqualTo(Result.Status.WARN);
    }

    @Test
    void noCharacterCanBeChangedUnnoticed() {
        String text = signed("2030-01-01", "tpi");
        for (int at = 0; at < text.length(); at++) {
            String altered = text.substring(0, at) + (text.charAt(at) == '1' ? '2' : '1') + text.substring(at + 1);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> LicenceFile.parse(altered).verify(List.of(VENDOR.getPublic())));
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-8,false", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-16BE,false"})
    void filesThatPassedThroughWindowsOrMailStillVerify(String encoding, boolean marked) throws IOException {
        UnaryOperator<String> saved =
                text -> (marked ? "\uFEFF" : "") + text.replace(": ", ":\u00A0").replace("\n", " \r\n\r\n");
        Files.writeString(
                dir.resolve("trust.pem"), saved.apply(Keys.pem(VENDOR.getPublic())), Charset.forName(encoding));
        Files.writeString(dir.resolve("in/a"), saved.apply(signed("2030-01-01", "tpi")), Charset.forName(encoding));
        stop();
        start();

        assertThat(licences.allows("tpi")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "2027-12-31T23:59:59Z, false, CRITICAL",
        "2028-01-01T00:00:00Z, true, OK",
        "2029-12-01T23:59:59Z, true, OK",
        "2029-12-02T00:00:00Z, true, WARN",
        "2030-01-11T23:59:59Z, true, WARN",
        "2030-01-12T00:00:00Z, false, CRITICAL"
    })
    void datesGraceAndWarning(Instant when, boolean allowed, Result.Status status) throws IOException {
        drop("a", signed("2030-01-01", "tpi"));
        now = when;

        assertThat(licences.allows("tpi")).isEqualTo(allowed);
        assertThat(health()).isEqualTo(status);
    }

    @Test
    void aDateThatJumpsCountsAtOnceAndItsCorrectionRestoresTheLicence() throws IOException {
        drop("a", signed("2030-01-01", "tpi"));

        now = Instant.parse("2040-01-01T00:00:00Z");
        assertThat(licences.allows("tpi")).isFalse();
        assertThat(health()).isEqualTo(Result.Status.CRITICAL);

        now = Instant.parse("2029-01-01T00:00:00Z");
        assertThat(licences.allows("tpi")).isTrue();
        assertThat(health()).isEqualTo(Result.Status.OK);
    }

    @Test
    void aRenewalEndsTheWarningOnlyIfItCoversEveryFeature() throws IOException {
        drop("a", signed("2029-01-10", "tpi", "as"));
        drop("b", signed("2031-01-01", "tpi"));
        assertThat(health()).isEqualTo(Result.Status.WARN);

        drop("c", signed("2031-01-01", "as"));
        assertThat(health()).isEqualTo(Result.Status.OK);
    }

    @Test
    void theMostGenerousLimitAmongLicencesForThatFeatureCounts() throws IOException {
        drop("a", signed("2030-01-01", "tpi"));
        assertThat(licences.limit("al.calls")).hasValue(0);

        drop("b", LicenceFile.issue(terms(HOME, "2029-02-01", Map.of("al.calls", 5), "al"), VENDOR.getPrivate()));
        drop("c", LicenceFile.issue(terms(HOME, "2030-01-01", Map.of("al.calls", 2), "al", "dl"), VENDOR.getPrivate()));
        assertThat(licences.limit("al.calls")).hasValue(5);
        assertThat(licences.limit("dl.watches")).isEmpty();

        now = Instant.parse("2029-06-01T00:00:00Z");
        assertThat(licences.limit("al.calls")).hasValue(2);
    }

    @Test
    void aDamagedKeyFileTakesNothingAwayButAnotherKeyDoes() throws IOException {
        drop("a", signed("2030-01-01", "tpi"));
        Files.writeString(dir.resolve("trust.pem"), "-----BEGIN PUB");
        assertThat(new LicenceCommands(licences).licence()).contains("holds no PUBLIC KEY");
        assertThat(licences.allows("tpi")).isTrue();

        Files.writeString(dir.resolve("trust.pem"), Keys.pem(Keys.generate().getPublic()));
        licences.refresh();
        assertThat(licences.allows("tpi")).isFalse();
    }

    @Test
    void removeTakesOnlyANameInTheFolder() {
        assertThatIllegalArgumentException().isThrownBy(() -> licences.remove("../trust.pem"));
        assertThat(dir.resolve("trust.pem")).exists();
    }

    @Test
    void aFeaturesLastDayIsThatOfItsLongestLicenceInForce() throws IOException {
        drop("a", signed("2029-03-01", "tpi", "as"));
        drop("b", signed("2029-06-01", "tpi"));
        drop("c", signed("2028-12-30", "al"));
        drop("d", signed("2028-06-01", "dl"));

        assertThat(Stream.of("tpi", "as", "al", "dl")
                        .map(feature -> licences.lastDay(feature)
                                .map(LocalDate::toString)
                                .orElse("none")))
                .containsExactly("2029-06-01", "2029-03-01", "2028-12-30", "none");
    }

    private String drop(String name, String text) throws IOException {
        Files.writeString(dir.resolve("in").resolve(name), text);
        return new LicenceCommands(licences).licence();
    }

    private Result.Status health() {
        return new LicenceHealth(licences).execute().getStatus();
    }

    private static String signed(String until, String... features) {
        return LicenceFile.issue(terms(HOME, until, Map.of(), features), VENDOR.getPrivate());
    }

    private static Terms terms(Mni network, String until, Map<String, Integer> limits, String... features) {
        return new Terms(
                "S-1",
                network,
                Optional.of(LocalDate.parse("2028-01-01")),
                LocalDate.parse(until),
                10,
                new TreeSet<>(List.of(features)),
                new TreeMap<>(limits));
    }
}
