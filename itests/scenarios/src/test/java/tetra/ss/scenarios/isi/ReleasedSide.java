package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.Lab;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.store.SqliteStore;

/**
 * Network 901-2 on the core, ISI bundles, TPI and AL of release 0.1.0, from its own jars. They use today's contracts and
 * store, and have a class loader of their own, so they are built by reflection.
 */
final class ReleasedSide implements AutoCloseable {
    private static final Path JARS = Path.of("../../cnf/releases/0.1.0");

    final int port = SparePorts.next();
    final AmbienceListening al;

    private final URLClassLoader loader = new ReleaseFirst();
    private final SqliteStore store;
    private final Object core;
    private final Grants grants;
    private final Object link;

    /** Takes the place of the core that the second network has. */
    ReleasedSide(Lab lab, Path folder, int peerPort) throws Exception {
        Swmi swmi = lab.second().orElseThrow();
        store = new SqliteStore(folder.resolve("released.db"));
        Object host = make(
                "core.Host",
                swmi,
                lab.switchboard().downlink(TWO),
                lab.clock(),
                (Supplier<?>) () -> lab.switchboard().callControl(TWO),
                (Supplier<?>) lab::licence);
        core = make(
                "core.Core",
                host,
                store,
                settings(
                        "core.CoreConfig",
                        Map.of(
                                "auditKeyFile", folder.resolve("released.key").toString(),
                                "hangMillis", 60_000,
                                "requestTimeoutMillis", 120_000,
                                "isiTimeoutMillis", 120_000)));
        grants = (Grants) part("grants");
        IsiInbox inbox = (IsiInbox) part("inbox");
        link = make(
                "sip.SipLink",
                inbox,
                swmi,
                settings(
                        "sip.SipConfig",
                        Map.of(
                                "listen",
                                "tcp://127.0.0.1:" + port,
                                "peers",
                                new String[] {ONE + " tcp://127.0.0.1:" + peerPort + " 2"},
                                "timeoutMillis",
                                30_000)));
        call(part("carriers"), "add", IsiEntity.class, make("isiss.Entity"));
        call(part("carriers"), "add", IsiLink.class, link);
        call(part("carriers"), "use", IsiHost.class, swmi);
        swmi.connectWithIsi(
                new Swmi.Core((SupplementaryServices) core, inbox, (IsiProfiles) part("profiles"), (Status) core));
        al = (AmbienceListening) make("al.Al", core, settings("al.AlConfig", Map.of("provisionalPdus", true)));
        call(core, "add", SupplementaryService.class, al);
        call(core, "add", SupplementaryService.class, make("tpi.Tpi", core));
        lab.settle();
    }

    void grant(Tsi holder, Permission permission, Mni over) {
        Rig.await(grants.grant(holder, holder, permission, IdentityRange.allOf(over), Optional.empty()));
    }

    void revokeAll(Tsi holder) {
        grants.list().stream()
                .filter(grant -> grant.holder().equals(holder))
                .forEach(grant -> Rig.await(grants.revoke(holder, grant.id())));
    }

    @Override
    public void close() throws Exception {
        try (loader;
                store) {
            ((AutoCloseable) link).close();
            ((AutoCloseable) core).close();
        }
    }

    private Object make(String name, Object... arguments) throws ReflectiveOperationException {
        Class<?> type = loader.loadClass("tetra.ss." + name);
        assertThat(type.getClassLoader()).as("%s is the release's", name).isSameAs(loader);
        return type.getConstructors()[0].newInstance(arguments);
    }

    private Object settings(String name, Map<String, Object> values) throws ClassNotFoundException {
        return Configs.of(loader.loadClass("tetra.ss." + name), values);
    }

    private Object part(String name) throws ReflectiveOperationException {
        return core.getClass().getMethod(name).invoke(core);
    }

    private static void call(Object target, String method, Class<?> type, Object argument)
            throws ReflectiveOperationException {
        target.getClass().getMethod(method, type).invoke(target, argument);
    }

    private static final class ReleaseFirst extends URLClassLoader {
        ReleaseFirst() throws IOException {
            super(new URL[0], ReleasedSide.class.getClassLoader());
            for (String name : List.of("core", "isiss", "sip", "tpi", "al")) {
                addURL(JARS.resolve("tetra.ss." + name + ".jar")
                        .toRealPath()
                        .toUri()
                        .toURL());
            }
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            synchronized (getClassLoadingLock(name)) {
                boolean isNew = findLoadedClass(name) == null;
                return isNew && findResource(name.replace('.', '/') + ".class") != null
                        ? findClass(name)
                        : super.loadClass(name, resolve);
            }
        }
    }
}
