package tetra.ss.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.annotation.Annotation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Option;
import tetra.ss.api.operations.Problem;

class CheckedConfigTest {
    @interface Sample {
        long A_CONSTANT_OF_TWO_SLOTS = 1L << 40;

        @AttributeDefinition(min = "0", max = "60000", required = false, cardinality = 0)
        int holdMillis() default 2_000;

        @SafeValue("true")
        boolean tellAffectedUser() default false;

        @AttributeDefinition(options = {@Option(label = "Now", value = "current"), @Option(value = "draft-1996")})
        String dialect() default "current";

        TimeUnit unit() default TimeUnit.SECONDS;

        @AttributeDefinition(min = "0.5")
        double gain() default 1.5;

        long max_bytes() default A_CONSTANT_OF_TWO_SLOTS;

        String[] peers() default {};

        @ReadAtStart
        String home() default "data";
    }

    @interface WithSecret {
        @AttributeDefinition(type = AttributeType.PASSWORD)
        String url() default "";

        int port() default 1;
    }

    @interface WithoutDefault {
        int port();
    }

    private static final Consumer<Sample> NO_BAD_PEER = config -> {
        if (List.of(config.peers()).contains("bad")) {
            throw new IllegalArgumentException("a peer has no address");
        }
    };

    @TempDir
    private Path folder;

    @Test
    void goodValuesOfAnyFormAreReadAndTheFrameworksKeysPass() {
        CheckedConfig<Sample> config = start(Map.of(
                "holdMillis", 60_000L,
                "tellAffectedUser", "True ",
                "dialect", new String[] {" Draft-1996"},
                "unit", "hours",
                "gain", "0.5",
                "max.bytes", "+7 ",
                "peers", List.of("a", "b"),
                "service.pid", "x",
                "callControl.target", "(a=b)",
                ":org.apache.felix.configadmin.revision:", 3L));

        Sample read = config.get();
        assertThat(List.of(read.holdMillis(), read.tellAffectedUser(), read.dialect(), read.unit(), read.gain()))
                .isEqualTo(List.of(60_000, true, "draft-1996", TimeUnit.HOURS, 0.5));
        assertThat(read.max_bytes()).isEqualTo(7);
        assertThat(read.peers()).containsExactly("a", "b");
        assertThat(config.problems()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"70000", "-1", "2s", "1,000", "1.5", "", "0x10", "1e3", "4294967297", "٥"})
    void aBadNumberKeepsTheLastGoodOneAlsoOverARestartWhileOtherKeysApply(String bad) {
        CheckedConfig<Sample> config = start(Map.of("holdMillis", "300"));
        Map<String, String> edit = Map.of("holdMillis", bad, "dialect", "draft-1996");
        config.update(edit);

        for (CheckedConfig<Sample> each : List.of(config, start(edit), start(edit))) {
            assertThat(each.get().holdMillis()).isEqualTo(300);
            assertThat(each.get().dialect()).isEqualTo("draft-1996");
            assertThat(causes(each))
                    .containsExactly("the setting holdMillis is \"" + bad
                            + "\", but must be a whole number from 0 to 60000; holdMillis is taken as \"300\"");
        }
        assertThat(config.update(Map.of()).holdMillis()).isEqualTo(2_000);
        assertThat(config.problems()).isEmpty();
    }

    @Test
    void unknownWordsAndSeveralValuesAreRefused() {
        CheckedConfig<Sample> config = start(Map.of("dialect", "latin", "unit", "ages", "gain", List.of(1, 2)));

        assertThat(config.get().dialect()).isEqualTo("current");
        assertThat(String.join("\n", causes(config)))
                .contains("\"latin\", but must be current or draft-1996", "\"ages\"", "\"1\", \"2\", but must be one");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yes", "1", "", "ture", "true # told"})
    void anUnreadableSwitchTakesItsSafeValueAndNotTheLastGoodOne(String bad) {
        CheckedConfig<Sample> config = start(Map.of("tellAffectedUser", "no"));
        assertThat(config.get().tellAffectedUser()).isFalse();

        assertThat(config.update(Map.of("tellAffectedUser", bad)).tellAffectedUser())
                .isTrue();
        assertThat(config.isRefused("tellAffectedUser")).isTrue();
        assertThat(causes(config)).singleElement().asString().contains("tellAffectedUser is \"" + bad + '"');
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tellaffecteduser",
                "tellAfectedUsr",
                "tellAffectedUesr",
                "al.tellAffectedUser",
                "tell.affected.user"
            })
    void aMisspeltKeyCountsAsAnUnreadableValue(String key) {
        CheckedConfig<Sample> config = start(Map.of(key, "true"));

        assertThat(config.get().tellAffectedUser()).isTrue();
        assertThat(config.problems()).singleElement().satisfies(problem -> {
            assertThat(problem.cause()).contains(key, "set to \"true\"");
            assertThat(problem.remedy()).startsWith("Write tellAffectedUser");
        });
    }

    @Test
    void anUnknownKeyAndAStraySpaceAreReportedAndChangeNothing() {
        CheckedConfig<Sample> config = start(Map.of("colour", "red\n", "home", "data "));

        assertThat(config.get().home()).isEqualTo("data ");
        assertThat(config.get().tellAffectedUser()).isFalse();
        assertThat(String.join("|", causes(config))).contains("\"colour\", which is set to \"red\\u000A\"", "space");
    }

    @Test
    void anEditThatFailsTheComponentsOwnCheckIsRefusedWhole() {
        CheckedConfig<Sample> config = start(Map.of("peers", new String[] {"a", ""}));
        Map<String, String> edit = Map.of("peers", "bad", "holdMillis", "5");
        config.update(edit);

        for (CheckedConfig<Sample> each : List.of(config, start(edit))) {
            assertThat(each.get().peers()).containsExactly("a", "");
            assertThat(each.get().holdMillis()).isEqualTo(2_000);
            assertThat(causes(each)).singleElement().asString().contains("peers is \"bad\"", "has no address");
        }
        assertThat(CheckedConfig.of(Sample.class, edit, NO_BAD_PEER).get().peers())
                .isEmpty();
    }

    @Test
    void aStartBeforeTheConfigurationArrivesForgetsNothing() {
        start(Map.of("holdMillis", "300"));

        assertThat(start(Map.of()).update(Map.of("holdMillis", "x")).holdMillis())
                .isEqualTo(300);
    }

    @Test
    void aChangeThatNeedsARestartIsReportedUntilThen() {
        CheckedConfig<Sample> config = start(Map.of());

        assertThat(config.update(Map.of("home", "elsewhere")).home()).isEqualTo("data");
        assertThat(causes(config)).singleElement().asString().contains("\"elsewhere\"", "until the bundle restarts");
        assertThat(start(Map.of("home", "elsewhere")).problems()).isEmpty();
    }

    @Test
    void aSecretIsShownNowhereAndKeptForItsOwnerAlone() throws IOException {
        String secret = "jdbc:x?password=hunter2 ";
        CheckedConfig<WithSecret> config =
                new CheckedConfig<>(WithSecret.class, new LastGoodFile(folder.resolve("kept")), unused -> {});
        config.update(Map.of("url", secret, "ulr", secret, "password", "hunter2", "port", secret));

        assertThat(config.problems()).hasSize(4).asString().doesNotContain("hunter2");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("kept"))))
                .isEqualTo("rw-------");
    }

    @ParameterizedTest
    @ValueSource(strings = {"holdMillis=\\uZZ", "holdMillis=99999\\u0000", "holdMillis", "gone=1\\u0000"})
    void aDamagedOrOutdatedFileLeavesTheDefaults(String content) throws IOException {
        Files.writeString(folder.resolve("kept"), content);

        assertThat(start(Map.of("holdMillis", "x")).get().holdMillis()).isEqualTo(2_000);
    }

    @Test
    void aTypeThatCannotBeCheckedIsItsAuthorsError() {
        assertThatThrownBy(() -> CheckedConfig.of(WithoutDefault.class, Map.of()))
                .hasMessageContaining("needs a default");
    }

    private CheckedConfig<Sample> start(Map<String, ?> properties) {
        CheckedConfig<Sample> config =
                new CheckedConfig<>(Sample.class, new LastGoodFile(folder.resolve("kept")), NO_BAD_PEER);
        config.update(properties);
        return config;
    }

    private static List<String> causes(CheckedConfig<? extends Annotation> config) {
        return config.problems().stream().map(Problem::cause).toList();
    }
}
