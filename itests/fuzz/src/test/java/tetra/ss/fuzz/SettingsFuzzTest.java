package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.al.AlConfig;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Times;
import tetra.ss.codec.text.Printable;
import tetra.ss.core.CoreConfig;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.remote.RemoteConfig;
import tetra.ss.rig.Rig;
import tetra.ss.settings.CheckedConfig;
import tetra.ss.store.StoreConfig;
import tetra.ss.store.postgres.PostgresUrl;

/** A settings file never stops a bundle, and the short forms that operators write are read or refused in words. */
class SettingsFuzzTest extends GroupFuzz {
    @Override
    protected List<Parser> parsers() {
        Stream<Parser> files = Stream.of(
                        CoreConfig.class, StoreConfig.class, RemoteConfig.class, AlConfig.class, PpcConfig.class)
                .map(SettingsFuzzTest::ofSettings);
        Stream<Parser> forms = Stream.of(
                Parser.ofText(
                        "a time",
                        text -> Times.endOfGrant(text, Times.endOfPeriod("2030-01-01")),
                        "2030-01-31T12:00:05.5+01:00",
                        "31.12.2030 1:05 pm",
                        "Jan 5, 2030",
                        "+10000-01-01T00:00:00Z",
                        "1d 2h 3min 4s"),
                Parser.ofText("the end of a period", Times::endOfPeriod, "5-Jan-2030", "+10000-01-01T00:00:00Z"),
                Parser.ofText("a range", text -> IdentityRange.parse(text, Rig.HOME), "901-2-1..5", "all"),
                Parser.ofText("a search", SettingsFuzzTest::search, "about 1001 kind ended from 2030-01-01"),
                Parser.ofText(
                        "a database",
                        text -> new PostgresUrl(text).toString(),
                        "jdbc:postgresql://127.0.0.1:5432/tetra?user=a&password=b%20c&sslmode=verify-full"));
        return Stream.concat(files, forms).toList();
    }

    @Override
    protected int mutants() {
        return 1_000;
    }

    private static Parser ofSettings(Class<? extends Annotation> type) {
        String defaults = Stream.of(type.getDeclaredMethods())
                .filter(setting -> setting.getDefaultValue() != null
                        && !setting.getReturnType().isArray())
                .map(setting -> setting.getName() + "=" + setting.getDefaultValue())
                .sorted()
                .collect(Collectors.joining("\n"));
        return new Parser(type.getSimpleName(), utf8(defaults), input -> {
            Map<String, String> properties = new String(input, UTF_8)
                    .lines()
                    .map(line -> line.split("=", 2))
                    .collect(Collectors.toMap(sides -> sides[0], sides -> sides[sides.length - 1], (one, two) -> two));
            List<Problem> problems =
                    assertDoesNotThrow(() -> CheckedConfig.of(type, properties)).problems();
            problems.forEach(problem -> assertEquals(Printable.escape(problem.cause()), problem.cause()));
            return problems.isEmpty();
        });
    }

    private static void search(String text) {
        String[] words = text.split(" ");
        Map<String, String> values = new HashMap<>();
        for (int at = 1; at < words.length; at += 2) {
            values.put(words[at - 1], words[at]);
        }
        AuditQuery.parse(values, Rig.HOME);
    }
}
