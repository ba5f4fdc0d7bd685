package tetra.ss.scenarios.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.lab.Lab;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** The process that {@link KillTest} kills. It writes from several threads, and prints each acknowledgement. */
public final class Writers {
    static final int NUMBERS_A_ROUND = 16_384;

    static final int FIRST_USER = 10_000;
    static final int USERS = 64;

    /** Each import gives the same name to all of these. */
    static final List<Tsi> IMPORTED =
            IntStream.range(11_000, 11_016).mapToObj(Rig::id).toList();

    private static final Tsi ADMIN = Rig.id(9001);

    private Writers() {}

    /** Takes the folder, and the number of the round. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        Lab lab = lab();
        Node node = open(folder, lab);
        int first = Integer.parseInt(arguments[1]) * NUMBERS_A_ROUND;
        lab.giveInitialGrants(node.core.grants(), node.store);
        if (first > 0) {
            repeat(first, number -> define(node, number));
            repeat(first, number -> watch(node, number));
            repeat(first, number -> grantAndRevoke(node, number));
            repeat(first, number -> interrogate(node, number));
            repeat(
                    first,
                    number -> acknowledge(true, Toggle.of(number).toggleIn(node) ? "definition" : "removal", number));
            Provisioner provisioner = new Provisioner(lab.network(), node.core.grants(), lab.clock());
            provisioner.addSource(node.service(Tpi.class));
            repeat(first, number -> importNames(provisioner, folder.resolve("names.csv"), number));
            repeat(first, number -> keepTrail(node.core.trail(), number));
        }
        // It must not outlive the test.
        System.in.read();
        Runtime.getRuntime().halt(1);
    }

    static Lab lab() {
        return new Lab(NetworkFile.parse(NetworkFile.standard() + "user " + FIRST_USER + ".." + (FIRST_USER + USERS - 1)
                + " site 1\nuser 11000..11015 site 1"));
    }

    static Node open(Path folder, Lab lab) {
        return new Node(lab, lab.first(), folder, lab.clock(), lab.switchboard().callControl());
    }

    static Tsi userOf(int number) {
        return Rig.id(FIRST_USER + number % USERS);
    }

    /** A watch's delay tells which process wrote it. */
    static int delayOf(int number) {
        return number / NUMBERS_A_ROUND;
    }

    static String referenceOf(int number) {
        return "case " + number;
    }

    private static void importNames(Provisioner provisioner, Path file, int number) {
        try {
            Files.write(
                    file,
                    Stream.concat(Stream.of("ssi,name"), IMPORTED.stream().map(user -> user.ssi() + "," + number))
                            .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        acknowledge(
                provisioner
                                .importRows(Rig.DISPATCHER, "names", file, Provisioning.Options.PLAIN)
                                .rows()
                        == IMPORTED.size(),
                "import",
                number);
    }

    /** Both of these write a file, and then the store. */
    private static void keepTrail(AuditTrail trail, int number) {
        if ((number + number / NUMBERS_A_ROUND) % 2 == 0) {
            trail.archive(Rig.DISPATCHER, Instant.MAX);
            acknowledge(true, "archiving", number);
        } else {
            acknowledge(!trail.rotateKey(Rig.DISPATCHER).isEmpty(), "key", number);
        }
    }

    private static void watch(Node node, int number) {
        Watch watch = new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.ON_ACCEPTING, delayOf(number));

        List<WatchResult> results = Rig.await(
                node.service(DiscreetListening.class).activate(Rig.DISPATCHER, List.of(userOf(number)), watch));
        acknowledge(results.get(0).watch().isPresent(), "watch", number);
    }

    private static void define(Node node, int number) {
        List<Result> results = Rig.await(node.service(TalkingPartyIdentification.class)
                .define(Rig.DISPATCHER, List.of(userOf(number)), List.of(MnemonicName.of(Integer.toString(number)))));
        acknowledge(results.get(0) instanceof Result.Profile, "name", number);
    }

    /** Only the grants with odd numbers are revoked. */
    private static void grantAndRevoke(Node node, int number) {
        Grants grants = node.core.grants();
        Grant grant = Rig.await(grants.grant(
                ADMIN,
                Rig.id(9002),
                DiscreetListening.INTRUDE,
                new IdentityRange(Rig.HOME, number, number),
                Optional.empty(),
                referenceOf(number)));
        if (number % 2 == 0) {
            acknowledge(true, "grant", number);
        } else {
            acknowledge(Rig.await(grants.revoke(ADMIN, grant.id())).isPresent(), "revocation", number);
        }
    }

    /** AL answers an interrogation only when its record is on disk. */
    private static void interrogate(Node node, int number) {
        List<InterrogationResult> results =
                Rig.await(node.service(AmbienceListening.class).interrogate(Rig.DISPATCHER, List.of(Rig.id(number))));
        acknowledge(results.get(0) == InterrogationResult.UNKNOWN_IDENTITY, "record", number);
    }

    private static void acknowledge(boolean done, String what, int number) {
        System.out.print((done ? what : "refused") + " " + number + "\n");
        System.out.flush();
    }

    private static void repeat(int first, IntConsumer write) {
        Thread thread =
                new Thread(() -> IntStream.iterate(first, number -> number + 1).forEach(write));
        thread.setUncaughtExceptionHandler((unused, fault) -> {
            fault.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        thread.start();
    }
}
