package tetra.ss.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules that let one bundle be updated alone, checked on the jars that are shipped. */
class ArchitectureIT {
    private static final Pattern CONTRACT = Pattern.compile("tetra\\.ss\\.(codec|api|\\w+\\.api)(\\..*)?");

    static Stream<Path> bundles() throws IOException {
        return Stream.of(jarsIn("bundles"), jarsIn("console"), services()).flatMap(jars -> jars);
    }

    static Stream<Path> services() throws IOException {
        return jarsIn("services");
    }

    @ParameterizedTest
    @MethodSource("bundles")
    void onlyContractsExportAndTheyVersionEveryPackage(Path jar) throws IOException {
        List<String> exports = clauses(jar, "Export-Package");
        if (CONTRACT.matcher(nameOf(jar)).matches()) {
            assertThat(exports).isNotEmpty().allMatch(clause -> clause.contains("version=\""));
        } else {
            assertThat(exports).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("bundles")
    void bundlesMeetOnlyInContractsAndNoImportIsOptional(Path jar) throws IOException {
        List<String> imports = clauses(jar, "Import-Package");
        assertThat(imports).noneMatch(clause -> clause.contains("optional"));
        assertThat(imports.stream().map(clause -> clause.split(";")[0]).filter(name -> name.startsWith("tetra.")))
                .allMatch(CONTRACT.asMatchPredicate());
        assertThat(clauses(jar, "DynamicImport-Package")).isEmpty();
        assertThat(clauses(jar, "Require-Bundle")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("services")
    void aServiceKnowsNeitherCoreNorAnotherService(Path jar) throws IOException {
        String own = nameOf(jar);
        JavaClasses inside = classesOf(jar);
        assertThat(inside.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .map(dependency -> dependency
                                .getTargetClass()
                                .getBaseComponentType()
                                .getPackageName())
                        .filter(name -> name.startsWith("tetra.")))
                .isNotEmpty()
                .allMatch(name -> (name + ".").startsWith(own + ".")
                        || name.matches("tetra\\.ss\\.((codec|api)\\..*|settings|(kit|barring|priority)(\\..*)?)"));
        noClasses()
                .should()
                .accessClassesThat()
                .haveNameMatching("tetra\\.ss\\.api\\..*\\.(CallControl|Downlink|SupplementaryServices|Store|Grants)")
                .because("listening, sending and grants go through core's checks")
                .check(inside);
    }

    /** Otherwise {@code decode} explains a PDU that a trace shows as bare bits. */
    @ParameterizedTest
    @MethodSource("services")
    void aServicesLayoutsAreAlsoAComponent(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            byte[] listed = file.getInputStream(file.getEntry("META-INF/services/tetra.ss.codec.ss.PduLayouts"))
                    .readAllBytes();
            assertThat(clauses(jar, "Service-Component"))
                    .contains("OSGI-INF/" + new String(listed, StandardCharsets.UTF_8).strip() + ".xml");
        }
    }

    @Test
    void coreNamesNoService() throws IOException {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("tetra.ss.*.api..")
                .check(classesOf(shipped("core")));
    }

    @Test
    void theConsoleNeedsNoServicesApi() throws IOException {
        assertThat(clauses(TetraSs.HOME.resolve("console/tetra.ss.console.jar"), "Import-Package"))
                .filteredOn(clause -> clause.startsWith("tetra."))
                .isNotEmpty()
                .allMatch(clause -> clause.matches("tetra\\.ss\\.(api|codec)\\..*"));
    }

    @Test
    void corePackagesHaveNoCycle() throws IOException {
        slices().matching("tetra.ss.(**)").should().beFreeOfCycles().check(classesOf(shipped("core")));
    }

    @Test
    void theCodecNeedsOnlyTheJdk() throws IOException {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("tetra.ss.codec..", "java..", "org.jspecify..", "org.osgi.annotation..")
                .check(classesOf(shipped("codec")));
    }

    private static Path shipped(String name) {
        return TetraSs.HOME.resolve("bundles/tetra.ss." + name + ".jar");
    }

    private static Stream<Path> jarsIn(String folder) throws IOException {
        try (Stream<Path> files = Files.list(TetraSs.HOME.resolve(folder))) {
            return files
                    .filter(file -> file.getFileName().toString().startsWith("tetra.ss."))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    private static String nameOf(Path jar) {
        return jar.getFileName().toString().replace(".jar", "");
    }

    private static JavaClasses classesOf(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            return new ClassFileImporter()
                    .withImportOption(location -> location.contains("!/tetra/"))
                    .importJar(file);
        }
    }

    private static List<String> clauses(Path jar, String header) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            String value = file.getManifest().getMainAttributes().getValue(header);
            // A comma inside quotes belongs to a version range or a uses list.
            return value == null ? List.of() : List.of(value.split(",(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$)"));
        }
    }
}
