package tetra.ss.scenarios.isi;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.Core;
import tetra.ss.core.CoreConfig;
import tetra.ss.core.Host;
import tetra.ss.isiss.Entity;
import tetra.ss.lab.Lab;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.SparePorts;
import tetra.ss.rig.Configs;
import tetra.ss.rig.DirectHandover;
import tetra.ss.rig.Rig;
import tetra.ss.sip.SipConfig;
import tetra.ss.sip.SipLink;
import tetra.ss.store.SqliteStore;

/** One network's core, store and ISI bundles, wired by hand. */
final class Side implements AutoCloseable {
    final Swmi swmi;
    Core core;
    int port = SparePorts.next();
    /** The SS PDUs that this network has sent on calls' connections. */
    final List<String> sentInCall = new CopyOnWriteArrayList<>();

    volatile Predicate<SsPdu> lostInCall = pdu -> false;
    volatile boolean directoryThrows;
    Entity entity = new Entity();
    SipLink link;

    private final Lab lab;
    private final Host host;
    private final CoreConfig config;
    final SqliteStore store;
    volatile Runnable beforeCommit = () -> {};

    Side(Lab lab, Swmi swmi, Path folder) {
        this.lab = lab;
        this.swmi = swmi;
        Mni network = swmi.network();
        store = new SqliteStore(folder.resolve(network + ".db"));
        host = new Host(
                directory(),
                lab.switchboard().downlink(network),
                lab.clock(),
                () -> lab.switchboard().callControl(network),
                lab::licence,
                () -> lab.switchboard().abilities(network));
        config = Configs.of(
                CoreConfig.class,
                Map.of(
                        "auditKeyFile",
                        folder.resolve(network + ".key").toString(),
                        "radioRequestsPerSecond",
                        0,
                        "hangMillis",
                        60_000,
                        "holdMillis",
                        60_000,
                        "requestTimeoutMillis",
                        120_000,
                        "isiTimeoutMillis",
                        120_000));
        core = new Core(host, watchedStore(), config);
        connect();
    }

    /** Has a new core take over. Its services and links are still to be added. */
    void upgradeCore() {
        Handover handover = new DirectHandover();
        core.handOver(handover);
        core = Core.succeeding(handover, host, watchedStore(), config);
        handover.open(core.target());
        connect();
    }

    private void connect() {
        core.transport().add(entity);
        core.transport().use(new IsiHost() {
            @Override
            public boolean sendInCall(long call, Mni peer, byte[] apdu) {
                List<SsPdu> pdus = new Entity().readInCall(apdu) instanceof Apdu.Invoke invoke
                        ? invoke.message().pdus()
                        : List.of();
                pdus.forEach(pdu -> sentInCall.add(pdu.bits().toString()));
                return pdus.stream().anyMatch(lostInCall) || swmi.sendInCall(call, peer, apdu);
            }

            @Override
            public void groupProfilesChanged(Tsi group) {
                swmi.groupProfilesChanged(group);
            }

            @Override
            public void profilesChanged(Tsi user) {
                swmi.profilesChanged(user);
            }
        });
        Lab.giveInitialGrants(swmi.file(), core.grants(), store);
        swmi.connectWithIsi(new Swmi.Core(core, core.inbox(), core.profiles(), core));
    }

    private Store watchedStore() {
        return (Store) Proxy.newProxyInstance(
                Store.class.getClassLoader(), new Class<?>[] {Store.class}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("commit")) {
                        beforeCommit.run();
                    }
                    try {
                        return method.invoke(store, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private Directory directory() {
        return (Directory) Proxy.newProxyInstance(
                Directory.class.getClassLoader(), new Class<?>[] {Directory.class}, (proxy, method, arguments) -> {
                    if (directoryThrows && arguments != null) {
                        throw new IllegalStateException("the subscriber data is away");
                    }
                    return method.invoke(swmi, arguments);
                });
    }

    void startLink(Mni peer, int peerPort, int timeoutMillis) {
        link = new SipLink(
                core.inbox(),
                swmi,
                Configs.of(
                        SipConfig.class,
                        Map.of(
                                "listen",
                                "tcp://127.0.0.1:" + port,
                                "peers",
                                new String[] {peer + " tcp://127.0.0.1:" + peerPort + " 2"},
                                "timeoutMillis",
                                timeoutMillis)));
        core.transport().add(link);
    }

    void stopLink() {
        if (link != null) {
            core.transport().remove(link);
            link.close();
        }
    }

    <T extends SupplementaryService> T install(T service) {
        core.add(service);
        lab.settle();
        return service;
    }

    void grant(Tsi holder, Permission permission, Mni over) {
        Rig.await(core.grants().grant(holder, holder, permission, IdentityRange.allOf(over), Optional.empty()));
    }

    void revoke(Tsi holder, Permission permission) {
        core.grants().list().stream()
                .filter(grant ->
                        grant.holder().equals(holder) && grant.permission().equals(permission))
                .forEach(grant -> Rig.await(core.grants().revoke(holder, grant.id())));
    }

    /** Returns the audit trail's events as kind and detail, without the changes of grants. */
    List<String> audit() {
        lab.settle();
        return store.journal("audit").read(1, Integer.MAX_VALUE).values().stream()
                .map(line -> AuditRecord.parse(line).event())
                .filter(event -> event.kind() != AuditEvent.Kind.GRANTED && event.kind() != AuditEvent.Kind.REVOKED)
                .map(event -> event.kind() + " " + event.detail().replaceFirst("^session.*?: ", ""))
                .toList();
    }

    long counter(String name) {
        return core.counters().getOrDefault(name, 0L);
    }

    @Override
    public void close() {
        stopLink();
        core.close();
        store.close();
    }
}
