package tetra.ss.rig;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.Core;
import tetra.ss.core.CoreConfig;
import tetra.ss.core.Host;
import tetra.ss.lab.Lab;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.call.Switchboard;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.lab.radio.Radio;
import tetra.ss.lab.radio.TextMessage;
import tetra.ss.store.SqliteStore;
import tetra.ss.store.sql.SqlStore;

/**
 * The lab switch, core and a real store, without a framework. A test installs its service, has radios do something, and
 * checks what they heard.
 *
 * <pre>
 * &#64;RegisterExtension
 * final Rig rig = new Rig();
 *
 * &#64;Test
 * void theCalledRadioRings() {
 *     rig.install(new MyService(rig.runtime()));
 *     assertThat(rig.call(1001, 1002).typesBy(1002)).contains("D-SETUP");
 * }
 * </pre>
 *
 * <p>The network is 901-1. It has radios 1001 to 1005, consoles 9001 and 9002, and group 2001 with 1001 to 1004. At the
 * start every feature is licensed, and everyone subscribes to every service. Your own permissions need a {@link #grant}.
 *
 * <p>Each step returns when the network is quiet again, so a test never sleeps. Core's time-outs are a minute or more
 * here, and radios are not rate-limited: use {@link #advance} or {@link #configure} to test those. Drive a rig from one
 * thread.
 */
public final class Rig implements AfterEachCallback, AutoCloseable {
    /** The rig's network. */
    public static final Mni HOME = new Mni(901, 1);

    /** Returns an authenticated user, as the sender of a Java call. */
    public static final Requester DISPATCHER = user(9001);

    private final FaultyCallControl callControl = new FaultyCallControl();
    private final Path folder;
    private final String network;
    private final Map<String, Object> settings = new HashMap<>();
    private final Function<Path, SqlStore> opener;
    private SqlStore real;
    private FaultyStore store;
    private Lab lab;
    private FaultyClock clock;
    private volatile HostAbilities abilities;
    private Core core;

    /** Starts the default network, with these further statements of a network file, such as {@code user 1006 site 2}. */
    public Rig(String... statements) {
        this(folder -> new SqliteStore(folder.resolve("store.db")), statements);
    }

    /** Likewise on any store, which is opened with the rig's folder. */
    @SuppressWarnings("NullAway.Init") // start() sets the rest
    public Rig(Function<Path, SqlStore> opener, String... statements) {
        this.opener = opener;
        try {
            folder = Files.createTempDirectory("tetra-ss-rig");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        network = NetworkFile.standard() + String.join("\n", statements);
        settings.put("auditKeyFile", folder.resolve("audit.key").toString());
        // Time-outs that a slow machine cannot reach: tests that want them move the clock.
        settings.putAll(Map.of("hangMillis", 60_000, "holdMillis", 60_000, "requestTimeoutMillis", 120_000));
        settings.put("radioRequestsPerSecond", 0);
        start();
    }

    /** Returns the identity with this SSI in {@link #HOME}. */
    public static Tsi id(int ssi) {
        return HOME.tsi(ssi);
    }

    /** Likewise for several. */
    public static List<Tsi> ids(int... ssis) {
        return IntStream.of(ssis).mapToObj(Rig::id).toList();
    }

    public static Requester user(int ssi) {
        return Requester.trusted(id(ssi));
    }

    /** Waits for a result, and throws what the stage failed with. */
    public static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().orTimeout(30, TimeUnit.SECONDS).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Returns the switch and its radios, for what the rig has no step for. */
    public Lab lab() {
        return lab;
    }

    /** Returns core. The class is no contract, so a vendor's test should use it only through the interfaces that it implements. */
    public Core core() {
        return core;
    }

    /** Returns the store, which a test can make fail or wait. */
    public FaultyStore store() {
        return store;
    }

    /** Returns core as a service sees it. Give it to the service's constructor. */
    public ServiceRuntime runtime() {
        return core;
    }

    /** Returns the clock that core reads. */
    public FaultyClock clock() {
        return clock;
    }

    /** Returns the call control that core is given. It keeps its faults across a restart. */
    public FaultyCallControl callControl() {
        return callControl;
    }

    /** Returns the rig's temporary folder, which holds the store and the audit key. */
    public Path folder() {
        return folder;
    }

    /** Returns the radio with this SSI. */
    public Radio radio(int ssi) {
        return lab.air().radio(id(ssi));
    }

    /** Changes one of core's settings, such as {@code holdMillis}. */
    public void configure(String setting, Object value) {
        settings.put(setting, value);
        core.configure(Configs.of(CoreConfig.class, settings));
    }

    /** Registers a service with core, as starting its bundle does, and returns it. */
    public <T extends SupplementaryService> T install(T service) {
        core.add(service);
        lab.settle();
        return service;
    }

    /** Replaces a service as a bundle update does: the old one goes before the new one comes. */
    public <T extends SupplementaryService> T update(SupplementaryService old, Supplier<T> next) {
        core.remove(old);
        return install(next.get());
    }

    /** Removes a service, and lets the hold time pass. */
    public Hearing stopForGood(SupplementaryService service) {
        core.remove(service);
        return advance(Duration.ofMinutes(1));
    }

    /** Stops everything, and starts it again on the same store. Services must be installed anew. The switch keeps its groups. */
    public void restart() {
        stop();
        start();
    }

    /** Likewise, but the store stays open. */
    public void restartCore() {
        core.close();
        lab.close();
        startCore();
    }

    /** Licenses a feature, or takes its licence away, until the next restart. A service's name is its feature. */
    public void license(String feature, boolean licensed) {
        lab.licence().set(feature, licensed);
    }

    /** Subscribes a user or group to a service for all kinds of call, or ends that, until the next restart. */
    public void subscribe(int ssi, SsType service, boolean subscribed) {
        lab.network().subscribe(id(ssi), service, subscribed);
    }

    /** Stops core and starts another, while the switch and its calls go on. */
    public void replaceCore() {
        core.close();
        connectCore();
    }

    /**
     * Replaces core as an upgrade does: the next one takes over calls, listening, live tables, timers and waiting work.
     * The services restart with core, so give a way to make each anew on {@link #runtime}. Core waits a minute for one that
     * is left out.
     */
    @SafeVarargs
    public final Hearing upgradeCore(Supplier<? extends SupplementaryService>... services) {
        Handover handover = new DirectHandover();
        core.handOver(handover);
        takeOverFrom(handover);
        lab.connect(core);
        for (Supplier<? extends SupplementaryService> service : services) {
            core.add(service.get());
        }
        lab.settle();
        return new Hearing(lab.air().takeHeard());
    }

    /** Starts a core on the state that the last one has left, without connecting the switch to it. */
    public void takeOverFrom(Handover handover) {
        core = Core.succeeding(handover, host(), store, Configs.of(CoreConfig.class, settings));
        handover.open(core.target());
    }

    /**
     * Gives a grant with no end.
     *
     * @param over a range such as {@code 1001}, {@code 1001..1004} or {@code all}
     */
    public Grant grant(int holder, Permission permission, String over) {
        return await(core.grants()
                .grant(id(9001), id(holder), permission, IdentityRange.parse(over, HOME), Optional.empty()));
    }

    /** Revokes all of a holder's grants of a permission. */
    public Hearing revoke(int holder, Permission permission) {
        return observe(() -> core.grants().list().stream()
                .filter(grant ->
                        grant.holder().equals(id(holder)) && grant.permission().equals(permission))
                .forEach(grant -> await(core.grants().revoke(id(9001), grant.id()))));
    }

    /** Returns the audit trail's events, without the grants that were given. */
    public List<AuditEvent> audit() {
        lab.settle();
        return store.journal("audit").read(1, Integer.MAX_VALUE).values().stream()
                .map(line -> AuditRecord.parse(line).event())
                .filter(event -> event.kind() != AuditEvent.Kind.GRANTED)
                .toList();
    }

    /** Returns one of core's counters, or 0 if it was never raised. */
    public long counter(String name) {
        return core.counters().getOrDefault(name, 0L);
    }

    /** Runs an action, such as a Java call to a service, and returns what the radios heard as a result. */
    public Hearing observe(Runnable action) {
        return new Hearing(lab.observe(action));
    }

    /** Has a radio send a CMCE PDU that is written as binary digits; see {@link Wire}. */
    public Hearing uplink(int ssi, String... bits) {
        return observe(() -> radio(ssi).send(Bits.parse(Wire.bits(bits))));
    }

    /** Has a radio send a CMCE PDU. */
    public Hearing send(int ssi, UplinkPdu pdu) {
        return observe(() -> radio(ssi).send(pdu));
    }

    /** Sends one SS PDU in a U-FACILITY, and returns the SS PDUs that came back. */
    public List<String> ask(int ssi, String... ssPdu) {
        return uplink(ssi, Wire.uFacility(Wire.bits(ssPdu))).ssBy(ssi);
    }

    /** Has a radio set up a speech call to a user or group. A called radio answers by itself. */
    public Hearing call(int caller, int called) {
        return send(caller, Setup.to(called).pdu());
    }

    /** Has a radio set up any kind of call. */
    public Hearing call(int caller, Setup setup) {
        return send(caller, setup.pdu());
    }

    /** Has a radio ask for the floor in its call. */
    public Hearing talk(int ssi, DemandPriority priority) {
        return send(ssi, UTxDemand.of(radio(ssi).currentCall(), priority, Encryption.CLEAR));
    }

    /** Has a radio give up the floor in its call. */
    public Hearing cease(int ssi) {
        return send(ssi, UTxCeased.of(radio(ssi).currentCall()));
    }

    /** Has a radio disconnect its call. */
    public Hearing hangUp(int ssi) {
        return send(ssi, UDisconnect.of(radio(ssi).currentCall(), DisconnectCause.USER_REQUEST));
    }

    /** Has the user answer the call that rings or waits; see {@link Radio#answerByItself}. */
    public Hearing answer(int ssi) {
        return observe(() -> radio(ssi).answer(radio(ssi).ringingCall()));
    }

    /** Has the user refuse the call that rings or waits. */
    public Hearing refuse(int ssi, DisconnectCause cause) {
        return send(ssi, UDisconnect.of(radio(ssi).ringingCall(), cause));
    }

    /** Has the user press a key, which an application in the radio must know. */
    public Hearing press(int ssi, Application.Key key) {
        return observe(() -> radio(ssi).press(key));
    }

    /** Has a radio send text as short data. */
    public Hearing shortData(int sender, int recipient, String text) {
        return send(sender, USdsData.of(0, new Ssi(recipient), TextMessage.of(text)));
    }

    /** Has a radio send a status, of which 0 is an emergency. */
    public Hearing status(int sender, int recipient, int status) {
        return send(sender, UStatus.of(0, new Ssi(recipient), status));
    }

    /** Has a member's radio attach to a group, or detach. */
    public Hearing attach(int ssi, int group, boolean attached) {
        return observe(() -> radio(ssi).attach(id(group), attached));
    }

    /** Limits a site's traffic channels. */
    public Hearing channels(int site, int count) {
        return observe(() -> lab.limitChannels(site, OptionalInt.of(count)));
    }

    /** Shows core other abilities than the lab's, such as {@link HostAbilities#NONE}, until the next restart. */
    public void offer(HostAbilities others) {
        abilities = others;
    }

    /** Switches every radio from the first to the last SSI on or off, as one step. */
    public Hearing power(int first, int last, boolean on) {
        return observe(() -> IntStream.rangeClosed(first, last).forEach(ssi -> lab.power(radio(ssi), on)));
    }

    /** Moves a radio to a site. */
    public Hearing move(int ssi, int site) {
        return observe(() -> lab.move(radio(ssi), site));
    }

    /** Switches a radio on or off. */
    public Hearing power(int ssi, boolean on) {
        return observe(() -> lab.power(radio(ssi), on));
    }

    /** Lets time pass at once, and runs the timers that fall due. */
    public Hearing advance(Duration by) {
        return observe(() -> lab.clock().advance(by));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
    }

    @Override
    public void close() {
        stop();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void start() {
        real = opener.apply(folder);
        store = new FaultyStore(real);
        startCore();
    }

    private void startCore() {
        lab = new Lab(NetworkFile.parse(network));
        lab.keepGroupsIn(folder);
        abilities = lab.switchboard().abilities();
        clock = new FaultyClock(lab.clock());
        connectCore();
    }

    private Host host() {
        Switchboard board = lab.switchboard();
        return new Host(
                lab.first(),
                board.downlink(),
                clock,
                () -> callControl.around(board.callControl()),
                lab::licence,
                () -> abilities);
    }

    private void connectCore() {
        core = new Core(host(), store, Configs.of(CoreConfig.class, settings));
        lab.giveInitialGrants(core.grants(), store);
        lab.connect(core);
    }

    private void stop() {
        store.resume();
        core.close();
        lab.close();
        real.close();
    }
}
