package tetra.ss.tck;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeMap;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Status;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.Lab;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.NetworkFile;

/** The lab's switch, with radios that leave the answering to the suite. */
class LabDriver implements SwitchDriver {
    private static final String FLEET = """
            network 901-1
            site 1 52.52 13.40 1
            site 2 53.55 9.99 2
            user 1001..1002 site 1
            user 1003 site 2
            user 1004..1005 site 1
            user 1006 site 1 class-1 unauthenticated
            user 9001 site 1
            group 2001 1001..1003
            unsubscribed 1005 tpi data
            short 1001 7 1004
            """;
    private static final String NEIGHBOUR = NetworkFile.second(List.of());

    final Lab lab = new Lab(List.of(NetworkFile.parse(FLEET), NetworkFile.parse(NEIGHBOUR)));

    LabDriver(Receiver radios) {
        lab.air().radios().forEach(each -> each.answerByItself(false));
        lab.air()
                .radios()
                .forEach(each -> each.install((radio, pdu) -> {
                    radios.hear(radio.identity(), pdu.encode());
                    return true;
                }));
    }

    @Override
    public Directory directory() {
        return lab.first();
    }

    @Override
    public Downlink downlink() {
        return lab.switchboard().downlink();
    }

    @Override
    public void bind(SupplementaryServices core) {
        lab.connect(core);
        lab.first().reportCalls();
    }

    @Override
    public void unbind(SupplementaryServices core) {
        lab.connect(null);
    }

    @Override
    public void uplink(Tsi radio, Bits pdu) {
        lab.radio(radio).send(pdu);
    }

    @Override
    public void settle() {
        lab.settle();
    }

    @Override
    public void power(Tsi radio, boolean on) {
        lab.power(lab.radio(radio), on);
    }

    @Override
    public void move(Tsi radio, Site site) {
        lab.move(lab.radio(radio), site.id());
    }

    @Override
    public Sites sites() {
        return lab.sites();
    }

    @Override
    public void addSite(Site site) {
        lab.put(site);
    }

    @Override
    public CallControl callControl() {
        return lab.switchboard().callControl();
    }

    @Override
    public IsiHost isiHost() {
        // With no core next door the lab would refuse every APDU, whatever the call.
        lab.second()
                .orElseThrow()
                .connectWithIsi(new Swmi.Core(
                        new ScriptedCore(new EventLog()),
                        answering(IsiInbox.class, completedFuture(null)),
                        answering(IsiProfiles.class, completedFuture(List.of())),
                        answering(Status.class, new TreeMap<>())));
        return lab.first();
    }

    @Override
    public void migrate(Tsi radio) {
        lab.migrate(lab.radio(radio), Fleet.NEIGHBOUR);
    }

    @Override
    public HostAbilities abilities() {
        return lab.switchboard().abilities();
    }

    @Override
    public void advance(Duration by) {
        lab.clock().advance(by);
    }

    @Override
    public void limitChannels(Site site, int count) {
        lab.limitChannels(site.id(), OptionalInt.of(count));
    }

    @Override
    public void close() {
        lab.close();
        lab.second().flatMap(Swmi::core).ifPresent(neighbour -> ((ScriptedCore) neighbour).close());
    }

    private static <T> T answering(Class<T> type, Object answer) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> answer));
    }
}
