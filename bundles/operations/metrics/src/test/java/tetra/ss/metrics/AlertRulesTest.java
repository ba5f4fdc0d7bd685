package tetra.ss.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.api.Test;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Measurements;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;
import tetra.ss.codec.identity.Mni;

/** The shipped rules name only what is exported. {@code .ci/run} tests their logic with promtool. */
class AlertRulesTest {
    private static final Path RULES =
            Path.of("../../../features/distribution/src/main/home/prometheus/tetra-ss.rules.yml");
    private static final Instant END = Instant.parse("2030-01-01T00:00:00Z");
    private static final Pattern SELECTOR = Pattern.compile("(tetra_ss_\\w+)(?:\\{(\\w+)=~?\"([^\"]+)\"})?");
    private static final Pattern LABEL = Pattern.compile("\\$labels\\.(?!instance)(\\w+)");

    @Test
    void everyMetricLabelAndValueOfARuleIsExportedAndEveryRuleIsTested() throws IOException {
        List<String> page = page(
                        () -> List.of(new Health.Report("tetra-ss core", Health.Level.OK, List.of())), Result.Status.OK)
                .lines()
                .toList();
        String tests = Files.readString(Path.of("src/test/prometheus/rules.test.yml"));
        List<String> rules = Stream.of(Files.readString(RULES).split("- alert: ", -1))
                .skip(1)
                .toList();

        assertThat(rules).isNotEmpty().allSatisfy(rule -> {
            assertThat(tests).contains("alertname: " + rule.lines().findFirst().orElseThrow() + "\n");
            SELECTOR.matcher(rule).results().forEach(selector -> {
                List<String> series = page.stream()
                        .filter(line -> line.matches(selector.group(1) + "[ {].*"))
                        .toList();
                assertThat(series).as(selector.group(1)).isNotEmpty();
                Stream.ofNullable(selector.group(3))
                        .flatMap(values -> Stream.of(values.split("\\|", -1)))
                        .forEach(value -> assertThat(series)
                                .anyMatch(line -> line.contains(selector.group(2) + "=\"" + value + "\"")));
                LABEL.matcher(rule)
                        .results()
                        .forEach(label -> assertThat(series).allMatch(line -> line.contains(label.group(1) + "=\"")));
            });
        });
    }

    @Test
    void aDatabaseThatIsDownShowsEvenIfTheHealthChecksFail() throws IOException {
        Health failing = () -> {
            throw new IllegalStateException();
        };
        assertThat(page(failing, Result.Status.CRITICAL))
                .contains(
                        "tetra_ss_database_up 0",
                        "tetra_ss_health_up 0",
                        "tetra_ss_licence_expiry_timestamp_seconds{service=\"tpi\"} 1.893456E9",
                        "tetra_ss_certificate_expiry_timestamp_seconds{subject=\"CN=one\",use=\"sip\"} 1.893456E9");
    }

    private static String page(Health health, Result.Status databaseState) throws IOException {
        Measurements.Latency latency = new Measurements.Latency(List.of(1L), List.of(1L, 0L), 1);
        Monitor monitor = answering(
                Monitor.class,
                Map.of(
                        "measurements", new Measurements(new TreeMap<>(), new TreeMap<>(), latency, 0),
                        "services",
                                List.of(new ServiceInfo(
                                        "tpi", Status.State.ACTIVE, Optional.empty(), OptionalLong.empty())),
                        "peers", List.of(new PeerInfo(new Mni(901, 2), "there", PeerInfo.State.UP, "")),
                        "licenceDaysLeft", OptionalLong.of(1),
                        "licenceEnd", Optional.of(END)));
        Status status = answering(Status.class, Map.of("counters", new TreeMap<String, Long>()));
        HealthCheck database = () -> new Result(databaseState, "so it is");
        CertificateSource renewed = () -> List.of(
                new CertificateSource.Expiry("sip", "CN=one", END),
                new CertificateSource.Expiry("sip", "CN=one", Instant.EPOCH));
        MetricSnapshots all = new MetricSnapshots(Stream.concat(
                        MetricFamilies.of(status, monitor).stream(),
                        new HealthMetrics().collect(health, database, List.of(renewed)).stream())
                .toList());
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, all);
        return text.toString(UTF_8);
    }

    private static <T> T answering(Class<T> type, Map<String, Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> answers.get(method.getName())));
    }
}
