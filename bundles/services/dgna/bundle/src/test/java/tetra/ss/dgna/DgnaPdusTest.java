package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.pdu.DgnaLayouts;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

class DgnaPdusTest {
    private final DgnaLayouts layouts = new DgnaLayouts();

    @Test
    void theExampleOfTableE4IsWrittenAndRead() {
        String bits = Wire.bits(
                "010110 00111 00010 000000000000011111010001 1 1110000101 00000000000001 000",
                "1 1 100 1 0000001 00011000 010001010101000001010100 0 0 0",
                "000000000000011111010010 0 000 0 1 0");
        DgnaLayouts.Assign assign = DgnaLayouts.ASSIGN.decode(new SsPdu(Bits.parse(bits)));
        assertThat(assign.groups())
                .extracting(DgnaLayouts.GroupAssignment::group)
                .containsExactly(id(2001), new Ssi(2002));
        assertThat(assign.groups().get(0).name()).contains(MnemonicName.of("EPT"));
        assertComesBack(bits, Direction.DOWN, "ASSIGN");
    }

    @Test
    void theOtherLayoutsComeBack() {
        String group = "011101001100101110110001 0";
        assertComesBack(
                Wire.bits("010110 00111 00001", group, "001 1 1 000 0 1 010010 1 00000000000000010 0 0 0 1 0"),
                Direction.DOWN,
                "ASSIGN");
        assertComesBack(Wire.bits("010110 01000 00001", group, "01 1 0"), Direction.UP, "ASSIGN ACK");
        assertComesBack(Wire.bits("010110 01001 00001", group, "1 0"), Direction.DOWN, "DEASSIGN");
        assertComesBack(Wire.bits("010110 01001 00000 0 0"), Direction.DOWN, "DEASSIGN");
        assertComesBack(Wire.bits("010110 01010 00001", group, "01 1 0"), Direction.UP, "DEASSIGN ACK");
        assertComesBack(Wire.bits("010110 10001 001 0001010 0"), Direction.DOWN, "INTERROGATE MS GROUPS");
        assertComesBack(
                Wire.bits("010110 10010 001 001 1 1 1 00001", group, "010 1 000001 0 0"),
                Direction.UP,
                "INTERROGATE MS GROUPS ACK");
    }

    @Test
    void thePeersVectorsComeBack() throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", ""));
        assumeTrue(Files.isRegularFile(file), "no test vectors at " + file);
        String vectors = Files.readString(file);
        List<String> pdus = findAll(vectors, "\"(01011000111[01]+)\"");
        assertThat(pdus)
                .hasSizeGreaterThanOrEqualTo(5)
                .allSatisfy(bits -> assertComesBack(bits, Direction.DOWN, "ASSIGN"));

        List<DgnaLayouts.GroupAssignment> groups = pdus.stream()
                .flatMap(bits -> DgnaLayouts.ASSIGN.decode(new SsPdu(Bits.parse(bits))).groups().stream())
                .toList();
        assertThat(groups.stream()
                        .map(each ->
                                each.group().resolve(Rig.HOME).orElseThrow().ssi()))
                .isEqualTo(numbers(vectors, "group_ssi"));
        assertThat(groups.stream().map(each -> each.mode().ordinal())).isEqualTo(numbers(vectors, "attachment_mode"));
        assertThat(groups.stream().flatMap(each -> each.classOfUsage().stream()))
                .isEqualTo(numbers(vectors, "class_of_usage"));
        assertThat(groups.stream().flatMap(each -> each.name().stream()))
                .containsExactly(MnemonicName.of("TG"), MnemonicName.of("EPT"));
    }

    private static List<Integer> numbers(String json, String key) {
        return findAll(json, "\"" + key + "\": *(\\d+)").stream()
                .map(Integer::valueOf)
                .toList();
    }

    private static List<String> findAll(String text, String pattern) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    private void assertComesBack(String bits, Direction direction, String name) {
        SsPdu pdu = new SsPdu(Bits.parse(bits));
        SsLayout layout = layouts.find(pdu, direction).orElseThrow();
        assertThat(layout.name()).isEqualTo("DGNA " + name);
        assertThat(layout.decode(pdu).encode().bits()).hasToString(bits);
    }
}
