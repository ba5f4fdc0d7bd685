package tetra.ss.desk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratedClientIT {
    private static final Path GENERATOR = Path.of("target/tools/openapi-generator-cli.jar");
    private static final Path ANNOTATIONS = Path.of("target/tools/jakarta.annotation-api.jar");
    private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
    private static final List<String> RADIOS = List.of("1001", "1002", "1003", "1004");
    private static final List<String> SERVICES = List.of("tpi", "as", "dl");
    private static final int REQUESTS = 10_000;
    private static final int UPGRADES = 30;

    @TempDir
    Path folder;

    @Test
    void tenThousandRequestsAcrossThirtyUpgradesAndNoneFails() throws Exception {
        ExecutorService desks = Executors.newFixedThreadPool(RADIOS.size());
        try (ApiLab lab = new ApiLab("--set", "remote.requestsPerSecond=100000");
                URLClassLoader client = generateClient(lab)) {
            // Each upgrade waits for its share of the requests, and they for it, so every one happens under load.
            int share = REQUESTS / (UPGRADES + 1);
            Semaphore allowed = new Semaphore(2 * share);
            Semaphore answered = new Semaphore(0);
            List<Throwable> failures = new CopyOnWriteArrayList<>();
            List<Future<?>> running = new ArrayList<>();
            for (String radio : RADIOS) {
                Callable<?> desk = (Callable<?>)
                        client.loadClass("Desk").getConstructors()[0].newInstance(lab.url, lab.token, radio);
                running.add(desks.submit(() -> {
                    for (int sent = 0; sent < REQUESTS / RADIOS.size(); sent++) {
                        allowed.acquire();
                        try {
                            desk.call();
                        } catch (Exception | AssertionError e) {
                            failures.add(e);
                        }
                        answered.release();
                    }
                    return null;
                }));
            }
            for (int upgrade = 1; upgrade <= UPGRADES; upgrade++) {
                assertThat(answered.tryAcquire(share, 2, TimeUnit.MINUTES)).isTrue();
                upgrade(lab, SERVICES.get(upgrade % SERVICES.size()), upgrade);
                allowed.release(share);
            }
            allowed.release(REQUESTS);
            for (Future<?> desk : running) {
                desk.get(2, TimeUnit.MINUTES);
            }
            assertThat(failures).isEmpty();
            assertThat(answered.availablePermits() + UPGRADES * share).isEqualTo(REQUESTS);
        } finally {
            desks.shutdownNow();
        }
    }

    /** The deployer runs both versions side by side. The framework's own update leaves a gap. */
    private void upgrade(ApiLab lab, String service, int number) throws Exception {
        String version = "9." + number + ".0";
        Path jar = Files.copy(
                ApiLab.HOME.resolve("services/tetra.ss." + service + ".jar"), folder.resolve(version + ".jar"));
        try (FileSystem contents = FileSystems.newFileSystem(jar)) {
            Path manifest = contents.getPath(JarFile.MANIFEST_NAME);
            Files.writeString(
                    manifest,
                    Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: " + version));
        }
        String said = number % 2 == 0
                ? lab.type("ss:deploy \"" + jar + "\"") + lab.type("ss:commit " + service)
                : lab.type("update tetra.ss." + service + " " + jar.toUri());
        assertThat(lab.type("lb -s tetra.ss." + service))
                .as(said)
                .containsPattern("Active.*" + Pattern.quote("|" + version));
    }

    private URLClassLoader generateClient(ApiLab lab) throws Exception {
        Path description = folder.resolve("openapi.json");
        Path sources = folder.resolve("client");
        Path classes = Files.createDirectory(folder.resolve("classes"));
        assertThat(ApiLab.run(
                        "curl",
                        "-sSf",
                        "--noproxy",
                        "*",
                        "--oauth2-bearer",
                        lab.token,
                        "-o",
                        description,
                        lab.url + "openapi.json"))
                .startsWith("0");
        try (Stream<Path> services = Files.list(ApiLab.HOME.resolve("services"))) {
            services.forEach(jar -> assertThat(description)
                    .as("the routes of each shipped service")
                    .content()
                    .contains("\"/" + jar.getFileName().toString().split("\\.")[2] + "/"));
        }
        // It validates the description first, and fails on any error.
        assertThat(ApiLab.run(
                        JDK.resolve("java"),
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        GENERATOR,
                        "generate",
                        "-i",
                        description,
                        "-o",
                        sources,
                        "-g",
                        "java",
                        "--library",
                        "native",
                        "--additional-properties",
                        "openApiNullable=false,useJakartaEe=true,supportUrlQuery=false",
                        "--global-property",
                        "apis,models,supportingFiles,apiTests=false,modelTests=false,apiDocs=false,modelDocs=false"))
                .startsWith("0");

        List<Object> compile = new ArrayList<>(List.of(
                JDK.resolve("javac"),
                "-J-XX:TieredStopAtLevel=1",
                "-proc:none",
                "-d",
                classes,
                "-cp",
                GENERATOR + File.pathSeparator + ANNOTATIONS,
                "src/test/resources/tetra/ss/desk/Desk.java"));
        try (Stream<Path> files = Files.walk(sources.resolve("src/main/java"))) {
            files.filter(Files::isRegularFile).forEach(compile::add);
        }
        assertThat(ApiLab.run(compile.toArray())).startsWith("0");
        return new URLClassLoader(
                new URL[] {classes.toUri().toURL(), GENERATOR.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
    }
}
