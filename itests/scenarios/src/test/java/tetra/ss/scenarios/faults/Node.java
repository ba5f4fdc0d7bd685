package tetra.ss.scenarios.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.boc.Boc;
import tetra.ss.boc.BocConfig;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.CallForwarding;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.Core;
import tetra.ss.core.CoreConfig;
import tetra.ss.core.Host;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.hold.api.CallHold;
import tetra.ss.kit.KitService;
import tetra.ss.lab.Lab;
import tetra.ss.lab.call.Swmi;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.FaultyStore;
import tetra.ss.rig.Trail;
import tetra.ss.sna.Sna;
import tetra.ss.sna.SnaConfig;
import tetra.ss.sna.api.ShortNumberAddressing;
import tetra.ss.store.SqliteStore;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** One network's core on a real store, with the services. */
final class Node implements AutoCloseable {
    /** The services that a run upgrades. */
    static final List<Class<?>> SERVICES = List.of(
            AmbienceListening.class,
            DiscreetListening.class,
            TalkingPartyIdentification.class,
            AreaSelection.class,
            CallIdentification.class,
            DynamicGroups.class,
            CallForwarding.class,
            CallWaiting.class,
            CallHold.class,
            CallAuthorization.class,
            ShortNumberAddressing.class,
            CallPriorities.Ordinary.class,
            CallPriorities.PreEmptive.class,
            CallBarring.Outgoing.class,
            CallBarring.Incoming.class);

    final Mni network;
    final FaultyStore store;
    final Core core;

    private final SqliteStore sqlite;
    private final Path keyFile;
    private final List<Supplier<KitService>> versions;
    private final List<KitService> services = new ArrayList<>();

    Node(Lab lab, Swmi swmi, Path folder, SwitchClock clock, CallControl control) {
        network = swmi.network();
        keyFile = folder.resolve(network + ".key");
        sqlite = new SqliteStore(folder.resolve(network + ".db"));
        store = new FaultyStore(sqlite);
        core = new Core(
                new Host(
                        swmi,
                        lab.switchboard().downlink(network),
                        clock,
                        () -> control,
                        lab::licence,
                        () -> lab.switchboard().abilities(network)),
                store,
                Configs.of(
                        CoreConfig.class,
                        Map.of(
                                "auditKeyFile",
                                keyFile.toString(),
                                "hangMillis",
                                60_000,
                                "holdMillis",
                                60_000,
                                "radioRequestsPerSecond",
                                0)));
        Map<String, Boolean> provisional = Map.of("provisionalPdus", true);
        versions = List.of(
                () -> new Tpi(core),
                () -> new As(core, lab.sitesOf(network), Configs.of(AsConfig.class, provisional)),
                () -> new Al(core, Configs.of(AlConfig.class, provisional)),
                () -> new Cad(core, Configs.of(CadConfig.class, provisional)),
                () -> new Cf(core, Configs.of(CfConfig.class, provisional)),
                () -> new Ci(core, Configs.of(CiConfig.class, provisional)),
                () -> new Sna(core, Configs.of(SnaConfig.class, provisional)),
                () -> new Boc(core, Configs.of(BocConfig.class, provisional)),
                () -> new Pc(core, Configs.of(PcConfig.class, provisional)),
                () -> new Ppc(core, Configs.of(PpcConfig.class, provisional)),
                () -> new Bic(core, Configs.of(BicConfig.class, provisional)),
                () -> new Cw(core, Configs.of(CwConfig.class, provisional)),
                () -> new Hold(core, Configs.of(HoldConfig.class, provisional)),
                () -> new Dgna(core, Configs.of(DgnaConfig.class, provisional)),
                () -> new Dl(core, Configs.of(DlConfig.class, provisional)));
        versions.forEach(version -> services.add(version.get()));
        services.forEach(core::add);
        swmi.connectWithIsi(new Swmi.Core(core, core.inbox(), core.profiles(), core));
    }

    List<KitService> services() {
        return List.copyOf(services);
    }

    <T> T service(Class<T> type) {
        return services.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElseThrow();
    }

    /** Begins an upgrade of one service, with a gap as in a bundle update or else as the deployer does, and returns its end. */
    Runnable beginUpgrade(Class<?> type, boolean withGap) {
        KitService old = (KitService) service(type);
        int at = services.indexOf(old);
        Runnable leave = () -> core.remove(old);
        Runnable come = () -> {
            services.set(at, versions.get(at).get());
            core.add(services.get(at));
        };
        (withGap ? leave : come).run();
        return withGap ? come : leave;
    }

    List<AuditRecord> verifiedTrail() throws IOException {
        return Trail.verified(store, keyFile);
    }

    @Override
    public void close() {
        core.close();
        sqlite.close();
    }
}
