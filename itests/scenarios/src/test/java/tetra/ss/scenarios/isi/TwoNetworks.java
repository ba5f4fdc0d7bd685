package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.Lab;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.lab.radio.Radio;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The lab's two networks, each with its own core. Radios and groups are named by their SSI alone. */
final class TwoNetworks implements AfterEachCallback {
    static final Mni ONE = new Mni(901, 1);
    static final Mni TWO = new Mni(901, 2);

    // The routeing of a U-FACILITY to each network.
    static final String TO_ONE = "11" + Wire.HOME_EXTENSION;
    static final String TO_TWO = "11" + Wire.n(901, 10) + Wire.n(2, 14);

    final Lab lab;
    final Side one;
    final Side two;
    final Set<String> expectedFaults = new HashSet<>();
    private final Path folder;

    /** Takes further statements for the file of 901-1. */
    TwoNetworks(String... statements) {
        try {
            folder = Files.createTempDirectory("tetra-ss-isi");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        lab = new Lab(List.of(
                NetworkFile.parse(NetworkFile.standard() + String.join("\n", statements)),
                NetworkFile.parse(NetworkFile.second())));
        one = new Side(lab, lab.first(), folder);
        two = new Side(lab, lab.second().orElseThrow(), folder);
    }

    /** Address type 10, an SSI and its network. */
    static String tsi(Mni network, int ssi) {
        return "10" + Wire.n(ssi, 24) + Wire.n(network.mcc(), 10) + Wire.n(network.mnc(), 14);
    }

    TwoNetworks overSip() {
        one.startLink(TWO, two.port, 30_000);
        two.startLink(ONE, one.port, 30_000);
        return this;
    }

    Radio radio(int ssi) {
        return lab.radio(ONE.tsi(ssi));
    }

    Hearing observe(Runnable action) {
        return new Hearing(lab.observe(action));
    }

    Hearing uplink(int ssi, String routeing, String... ssPdu) {
        return observe(() -> radio(ssi).send(Bits.parse(Wire.routedFacility(routeing, Wire.bits(ssPdu)))));
    }

    /** Sends one SS PDU in a U-FACILITY, and returns the SS PDUs that came back. */
    List<String> ask(int ssi, String routeing, String... ssPdu) {
        return uplink(ssi, routeing, ssPdu).ssBy(ssi);
    }

    /** Sends a U-SETUP whose called party is looked for in both networks. */
    Hearing call(int caller, Setup setup) {
        USetup pdu = setup.pdu();
        Tsi called = lab.find(pdu.calledParty().resolve(ONE).orElseThrow());
        return observe(() -> radio(caller)
                .send(new USetup(
                        pdu.areaSelection(),
                        pdu.hook(),
                        pdu.duplex(),
                        pdu.basicService(),
                        pdu.transmitRequest(),
                        pdu.priority(),
                        pdu.clir(),
                        called,
                        pdu.extras())));
    }

    Hearing talk(int ssi, DemandPriority priority) {
        return observe(() -> radio(ssi).send(UTxDemand.of(radio(ssi).latestCall(), priority, Encryption.CLEAR)));
    }

    Hearing cease(int ssi) {
        return observe(() -> radio(ssi).send(UTxCeased.of(radio(ssi).latestCall())));
    }

    Hearing hangUp(int ssi) {
        return observe(() -> radio(ssi).send(UDisconnect.of(radio(ssi).latestCall(), DisconnectCause.USER_REQUEST)));
    }

    Hearing migrate(int ssi, Mni to) {
        return observe(() -> lab.migrate(radio(ssi), to));
    }

    Hearing advance(Duration by) {
        return observe(() -> lab.clock().advance(by));
    }

    /** Removes a service, and lets the hold time pass. */
    void stopForGood(Side side, SupplementaryService service) {
        side.core.remove(service);
        advance(Duration.ofSeconds(61));
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        List<String> faults = Stream.of(one, two)
                .flatMap(side -> side.core.counters().keySet().stream())
                .filter(name -> name.startsWith("faults."))
                .toList();
        one.close();
        two.close();
        lab.close();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
        assertThat(faults).containsExactlyInAnyOrderElementsOf(expectedFaults);
    }
}
