package tetra.ss.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.api.host.Sites;
import tetra.ss.core.Core;
import tetra.ss.core.CoreConfig;
import tetra.ss.core.Host;
import tetra.ss.lab.Lab;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.store.SqliteStore;

/** Core on a real store, with a lab network for its directory and sites. Benchmarks report call events themselves. */
final class Switch implements AutoCloseable {
    private final Path folder;
    private final SqliteStore store;
    private final Lab lab;
    private final Core core;

    Switch(String network) {
        try {
            folder = Files.createTempDirectory("tetra-ss-bench");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        store = new SqliteStore(folder.resolve("store.db"));
        lab = new Lab(NetworkFile.parse(network));
        Host host = new Host(
                lab.network(),
                lab.switchboard().downlink(),
                lab.clock(),
                () -> null,
                lab::licence,
                () -> lab.switchboard().abilities());
        core = new Core(
                host,
                store,
                settings(
                        CoreConfig.class,
                        Map.of("auditKeyFile", folder.resolve("audit.key").toString(), "hangMillis", 60_000)));
        lab.giveInitialGrants(core.grants(), store);
    }

    /** Returns a component's default settings, with some changed. */
    static <T> T settings(Class<T> type, Map<String, Object> changed) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, setting, none) -> changed.getOrDefault(setting.getName(), setting.getDefaultValue())));
    }

    static <T> T await(CompletionStage<T> stage) {
        return stage.toCompletableFuture().join();
    }

    Path folder() {
        return folder;
    }

    Core core() {
        return core;
    }

    Lab lab() {
        return lab;
    }

    Sites sites() {
        return lab.sites();
    }

    @Override
    public void close() throws IOException {
        core.close();
        lab.close();
        store.close();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
