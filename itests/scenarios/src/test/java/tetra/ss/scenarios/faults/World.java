package tetra.ss.scenarios.faults;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.codec.identity.Mni;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.isiss.Entity;
import tetra.ss.lab.Lab;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.rig.Rig;

/** The lab's two networks, on a clock that moves only in ticks and a link that can lose everything. */
final class World implements SwitchClock, AutoCloseable {
    static final int TICK_SECONDS = 5;

    /** What a test double can get wrong, to show that the checks notice. */
    enum Plant {
        NONE,
        SWITCH_NEVER_DETACHES,
        SWITCH_NEVER_RELEASES,
        SWITCH_KEEPS_INTRUDERS,
        CORES_CLOCK_STANDS,
        TRAIL_IS_LOST
    }

    final Lab lab =
            new Lab(List.of(NetworkFile.parse(NetworkFile.standard()), NetworkFile.parse(NetworkFile.second())));
    final Map<Mni, Node> nodes = new LinkedHashMap<>();
    final Map<Mni, Records> records = new ConcurrentHashMap<>();
    /** The commands that reached the switch before their record reached the disk. */
    final List<String> unrecorded = new CopyOnWriteArrayList<>();

    volatile boolean linkIsDown;

    private final Plant plant;
    private volatile long elapsedMillis;

    World(Path folder, Plant plant) {
        this.plant = plant;
        for (Swmi swmi : List.of(lab.first(), lab.second().orElseThrow())) {
            Node node = new Node(lab, swmi, folder, this, watchedControl(swmi.network()));
            node.core.transport().add(new Entity());
            node.core.transport().use(swmi);
            node.core.transport().add(linkFrom(node.network));
            nodes.put(node.network, node);
            records.put(
                    node.network,
                    new Records(() -> node.store.journal(plant == Plant.TRAIL_IS_LOST ? "lost" : "audit")));
        }
        lab.settle();
    }

    /** Lets time pass, and returns when each core has seen that, quiet or not. */
    void tick() {
        elapsedMillis += TimeUnit.SECONDS.toMillis(TICK_SECONDS);
        for (Node node : nodes.values()) {
            node.core.idle();
            Rig.await(node.core.contextOf("dl").perform(Rig.user(1), Action.TERMINATION, () -> completedFuture(true)));
        }
    }

    Instant trueTime() {
        return Instant.parse("2030-01-01T00:00:00Z").plusMillis(elapsedMillis);
    }

    @Override
    public Instant now() {
        return plant == Plant.CORES_CLOCK_STANDS ? trueTime().minusMillis(elapsedMillis) : trueTime();
    }

    @Override
    public long elapsedMillis() {
        return elapsedMillis;
    }

    @Override
    public void close() {
        nodes.values().forEach(Node::close);
        lab.close();
    }

    private IsiLink linkFrom(Mni own) {
        return new IsiLink() {
            @Override
            public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
                return Optional.of(lab.radio(Rig.id(1001)).requester().securityClass())
                        .filter(unused -> !peer.equals(own));
            }

            @Override
            public CompletionStage<Void> send(Mni peer, byte[] apdu) {
                return linkIsDown
                        ? completedFuture(null)
                        : nodes.get(peer).core.inbox().receive(own, apdu);
            }
        };
    }

    private CallControl watchedControl(Mni network) {
        CallControl real = lab.switchboard().callControl(network);
        String ignored = switch (plant) {
            case SWITCH_NEVER_DETACHES -> "detach";
            case SWITCH_NEVER_RELEASES -> "release";
            case SWITCH_KEEPS_INTRUDERS -> "endIntrusion";
            default -> "";
        };
        return (CallControl) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CallControl.class}, (self, command, arguments) -> {
                    if (!isOnRecord(records.get(network), command.getName(), arguments)) {
                        unrecorded.add(command.getName() + Arrays.toString(arguments));
                    }
                    return command.getName().equals(ignored) ? null : command.invoke(real, arguments);
                });
    }

    private static boolean isOnRecord(Records trail, String command, Object[] arguments) {
        return switch (command) {
            case "attach" ->
                trail.hasOpen((long) arguments[0], event -> event.holder().equals(arguments[1]));
            case "intrude" ->
                trail.hasOpen(
                        (long) arguments[0],
                        event -> event.holder().equals(arguments[1])
                                && event.permission().equals(DiscreetListening.INTRUDE));
            case "setUp" ->
                trail.hasOpen(
                        0,
                        event -> event.holder().equals(arguments[arguments[2] == CallMode.LISTEN_TO_CALLED ? 0 : 1]));
            default -> true;
        };
    }
}
