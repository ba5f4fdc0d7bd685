package tetra.ss.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.osgi.Builder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselineCheckTest {
    private static final String RELEASED = """
            package p;
            import java.util.*;
            import org.osgi.annotation.versioning.*;
            public final class Api {
                public static final int LIMIT = 10;
                @ProviderType public interface Store { void put(List<String> rows); }
                @ConsumerType public interface Host { default int sites(int... areas) { return 0; } }
                public interface Marker {}
                public record Call(int id) {}
                public enum Kind { OFFER, GRANT }
                public static int count() { return 0; }
                //more
            }
            """;
    private static final String BOTH_VERSIONS = "p;version=1.1.0, p;version=1.0.0";

    @TempDir
    static Path folder;

    private static Path release;

    @BeforeAll
    static void buildTheRelease() throws Exception {
        release = build(RELEASED, "p;version=1.0.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            static int count()  | static long count()                          | count
            public static int c | public int c                                 | count
            LIMIT = 10          | LIMIT = 11                                   | LIMIT
            Call(int id)        | Call(int id, int site)                       | Call
            OFFER, GRANT        | OFFER                                        | GRANT
            public interface Ma | interface Ma                                 | Marker
            rows);              | rows); void sync();                          | make it default: void sync()
            default int sites   | void page(); default int sites               | make it default: void page()
            List<String>        | List<Integer>                                | no longer has: void put(java.util.List<java.lang.String>)
            count()             | count() throws Exception                     | no longer has: int count()
            int... areas        | int[] areas                                  | no longer has: int sites
            interface Marker {} | sealed interface Marker { record A() implements Marker {} } | has become sealed
            """)
    void aBreakFailsWhateverTheVersionSays(String old, String replacement, String report) throws Exception {
        Path today = build(RELEASED.replace(old, replacement), "p;version=2.0.0, p;version=1.0.0");

        assertThat(BaselineCheck.breaks(release, today)).anyMatch(line -> line.contains(report));
    }

    @Test
    void anAdditionNeedsAHigherVersionBesideTheReleasedOne() throws Exception {
        String grown = RELEASED.replace("rows);", "rows); default void sync() {}")
                .replace("//more", "public interface Paging { void page(); }");

        assertThat(BaselineCheck.breaks(release, build(grown, BOTH_VERSIONS))).isEmpty();
        assertThat(BaselineCheck.breaks(release, build(grown, "p;version=1.0.0")))
                .containsExactly("p has changed: raise its @Version to 1.1.0");
        assertThat(BaselineCheck.breaks(release, build(grown, "p;version=1.1.0")))
                .containsExactly("released bundles may not resolve: add p;version=1.0.0 to Export-Package in bnd.bnd");
    }

    @Test
    void aNewContractNeedsNoBaselineButAReleasedOneMustStay() throws Exception {
        Path today = build(RELEASED, "p;version=1.0.0");
        Files.copy(today.resolve("tetra.ss.p.jar"), today.resolve("tetra.ss.new.jar"));
        assertThat(BaselineCheck.breaks(release, today)).isEmpty();

        Files.delete(today.resolve("tetra.ss.p.jar"));
        assertThat(BaselineCheck.breaks(release, today)).containsExactly("tetra.ss.p.jar is no longer built");
    }

    @Test
    void aReleaseWithoutItsJarsDoesNotPass(@TempDir Path empty) throws Exception {
        assertThat(BaselineCheck.breaks(empty, release))
                .singleElement()
                .asString()
                .contains("has no jar");
    }

    /** Returns a new folder with the jar in it. */
    private static Path build(String source, String exports) throws Exception {
        Path out = Files.createTempDirectory(folder, "build");
        Path classes = Files.createDirectory(out.resolve("classes"));
        Path file = Files.writeString(out.resolve("Api.java"), source);
        List<String> arguments = List.of("-proc:none", "-d", classes.toString(), file.toString());
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        try (Builder bnd = new Builder()) {
            bnd.addClasspath(classes.toFile());
            bnd.setBundleSymbolicName("tetra.ss.p");
            bnd.setExportPackage(exports);
            bnd.build().write(out.resolve("tetra.ss.p.jar").toFile());
        }
        return out;
    }
}
