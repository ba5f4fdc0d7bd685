package tetra.ss.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.Shell;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.boc.Boc;
import tetra.ss.boc.BocConfig;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.commands.OperatorShell;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.kit.KitService;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.sna.Sna;
import tetra.ss.sna.SnaConfig;
import tetra.ss.tpi.Tpi;

/** A switch with every service, each with its provisional PDUs and some definitions. */
final class FullSwitch implements AutoCloseable {
    static final List<String> DEFINITIONS = List.of(
            "tpi:define 1001..1002 Zoë",
            "tpi:activate 1002 speech name priority",
            "as:define 1001 1 sites 1 2 important 1003",
            "as:define 1001 2 circle 52.52 13.4 50000",
            "as:define 2001 3 rectangle 52 13 53 14",
            "al:interrogate 1001",
            "dl:activate 1001 speech delay=3 priority=high",
            "boc:define 1001 barred 1003..1005 except 1004 closed 2001 numbers 0049 except-numbers 0049112",
            "bic:define 1001,2001 barred 1003..1005 except 1004 speech deliver",
            "cf:activate 1001 no-reply 1003 after=10 speech",
            "cf:activate 1001 busy 1004 number=123",
            "cf:enable 1001 1002 busy",
            "dgna:define 2500 Flood class=3",
            "dgna:assign 2500 1001,1003",
            "sna:define 1001 7 1003 override-boc",
            "pc:define 1001,2001 1 5 speech ack",
            "ppc:define 1001 14 ack",
            "cw:activate 1001",
            "hold:define 1001 2",
            "ci:restrict 1001 default",
            "ci:override 1001 both",
            "cad:define 1001 incoming 9001 parties=1003..1004 direct",
            "cad:define 1001 outgoing 9001 numbers=0049 areas=2");

    final Rig rig = new Rig();
    final List<KitService> services = new ArrayList<>();
    final Map<String, Command> commands = new TreeMap<>();
    final Provisioner provisioner =
            new Provisioner(rig.lab().network(), rig.core().grants(), rig.clock());
    private final Shell shell =
            new OperatorShell(rig.lab().network(), absent(BundleContext.class), Map.of("operator", "9001"));

    FullSwitch() {
        for (Supplier<KitService> version : versions()) {
            KitService service = rig.install(version.get());
            services.add(service);
            provisioner.addSource(service);
            service.commands().forEach(command -> commands.put(command.scope() + ":" + command.name(), command));
        }
        assertThat(services)
                .extracting(service -> service.descriptor().type())
                .containsAll(SoundPdus.LAYOUTS.stream()
                        .map(SsLayout::type)
                        .filter(type -> type.code() < SoundPdus.FIRST_PROPRIETARY_TYPE)
                        .toList());
        DEFINITIONS.forEach(this::run);
        settle();
    }

    String run(String line) {
        List<String> words = List.of(line.split(" ", -1));
        return commands.get(words.get(0)).handler().run(shell, words.subList(1, words.size()));
    }

    /** Fails if a service cannot show, export or apply what it now holds. */
    void useDefinitions() {
        try {
            provisioner.kinds().forEach(kind -> provisioner.exportRows(Rig.DISPATCHER, kind, new StringBuilder()));
            services.forEach(service -> service.holdings(Rig.id(1001)));
        } catch (RuntimeException e) {
            throw new AssertionError("what was accepted cannot be used", e);
        }
        rig.call(1001, 1002);
        endCalls();
        rig.call(1002, 1001);
        endCalls();
    }

    /** An input may have taken away grants that the next one needs. */
    void giveBack(List<Grant> held) {
        Grants grants = rig.core().grants();
        Set<Grant> left = Set.copyOf(grants.list());
        held.stream()
                .filter(grant -> !left.contains(grant) && grant.until().isEmpty())
                .forEach(grant -> Rig.await(
                        grants.grant(Rig.id(9001), grant.holder(), grant.permission(), grant.over(), grant.until())));
    }

    void endCalls() {
        for (int ssi : List.of(1001, 1002, 1003, 1004, 9001, 9002)) {
            for (RadioCall call : rig.radio(ssi).calls()) {
                rig.send(ssi, UDisconnect.of(call.id(), DisconnectCause.USER_REQUEST));
            }
        }
        settle();
    }

    /** Waits until the switch is quiet, and fails if a service has thrown. */
    void settle() {
        rig.observe(() -> {});
        assertThat(rig.core().counters().keySet()).noneMatch(counter -> counter.startsWith("faults."));
    }

    @Override
    public void close() {
        rig.close();
    }

    private List<Supplier<KitService>> versions() {
        return List.of(
                () -> new Tpi(rig.core()),
                () -> new As(rig.core(), rig.lab().sites(), provisional(AsConfig.class)),
                () -> new Al(rig.core(), provisional(AlConfig.class)),
                () -> new Dl(rig.core(), provisional(DlConfig.class)),
                () -> new Boc(rig.core(), provisional(BocConfig.class)),
                () -> new Bic(rig.core(), provisional(BicConfig.class)),
                () -> new Cf(rig.core(), provisional(CfConfig.class)),
                () -> new Dgna(rig.core(), provisional(DgnaConfig.class)),
                () -> new Sna(rig.core(), provisional(SnaConfig.class)),
                () -> new Pc(rig.core(), provisional(PcConfig.class)),
                () -> new Ppc(rig.core(), provisional(PpcConfig.class)),
                () -> new Cw(rig.core(), provisional(CwConfig.class)),
                () -> new Hold(rig.core(), provisional(HoldConfig.class)),
                () -> new Ci(rig.core(), provisional(CiConfig.class)),
                () -> new Cad(rig.core(), provisional(CadConfig.class)));
    }

    private static <T> T provisional(Class<T> settings) {
        return Configs.of(settings, Map.of("provisionalPdus", true));
    }

    /** Stands in for a framework that has no properties and no files. */
    private static <T> T absent(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) ->
                        method.getReturnType().isInterface() ? absent(method.getReturnType()) : null));
    }
}
