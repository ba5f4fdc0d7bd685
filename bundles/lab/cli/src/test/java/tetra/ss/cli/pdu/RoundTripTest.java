package tetra.ss.cli.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tetra.ss.codec.bits.Bits;

/** {@code decode --json | encode}. */
class RoundTripTest {
    private static final List<String> CMCE = List.of(
            "10000 0010 00000001101 011110 1111 11 0 00000001110 011110 1111 101 0 0",
            "10000 0010 00000001011 000100 00000 00000001101 000011 00001 01 0",
            "01001 00000000000111 1 1 0011 00000001100 010101 01010 0 1 0011 00000000011 101 1 1001 00000000001 1 0",
            "01001 00000000000111 1 1 0011 00000100110 11 1110000101 00000000000001 000011 00000 0 1 0011 00000001111 11 1110000101 000 0",
            "01001 00000000000111 0 1 0 1 0011 00000001100 010101 00000 0 0",
            "11111 00111 1 00000000000111 00000010 00000100 0110 0");
    private static final List<String> SS = List.of(
            "011110 00101 1111 00 00000001 01 000000000000000000000010 10 0000001 00001000 11010110 00001 1010 0",
            "011110 00101 0001 00 00000001 1 1000000 00000011 101 00000 0",
            "000011 00000 1 1 1111 00000001000 00000001 0",
            "110000 00000 0",
            "110000 00000001 1010",
            "000100 10011");

    private static Run decode(String bits, String direction, boolean ss) {
        return ss ? Run.decode(bits, direction, "--json", "--ss") : Run.decode(bits, direction, "--json");
    }

    private static void assertComesBack(String bits, String direction, boolean ss) {
        assertThat(Run.encode(decode(bits, direction, ss).out(), direction))
                .as(bits)
                .isEqualTo(new Run(0, Bits.parse(bits) + "\n", ""));
    }

    @Test
    void oddPdusComeBackBitForBit() {
        List.of(0, 1, 4, 5).forEach(index -> assertComesBack(CMCE.get(index), "--down", false));
        List.of(2, 3, 5).forEach(index -> assertComesBack(CMCE.get(index), "--up", false));
        SS.forEach(bits -> assertComesBack(bits, "--down", true));
    }

    @Property(seed = "5", tries = 400)
    void whateverDecodesEncodesToAStablePdu(@ForAll Random random, @ForAll boolean ss, @ForAll boolean up) {
        List<String> seeds = ss ? SS : CMCE;
        char[] digits = seeds.get(random.nextInt(seeds.size())).replace(" ", "").toCharArray();
        digits[random.nextInt(digits.length)] ^= 1;
        String bits = new String(digits);
        String direction = up ? "--up" : "--down";

        Run decoded = decode(bits, direction, ss);
        Run table = ss ? Run.decode(bits, direction, "--ss") : Run.decode(bits, direction);

        assertThat(decoded.err()).isEmpty();
        assertThat(table.status()).isEqualTo(decoded.status());
        assertThat(table.err().lines().count()).isEqualTo(decoded.status());
        if (decoded.status() == 0) {
            Run encoded = Run.encode(decoded.out(), direction);
            assertThat(encoded.err()).isEmpty();
            assertThat(encoded.out().strip().length()).isBetween(bits.length() - 12, bits.length() + 1);
            assertComesBack(encoded.out().strip(), direction, ss);
        }
    }

    @TestFactory
    Stream<DynamicTest> otherProjectsVectors() throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", ""));
        if (!Files.isRegularFile(file)) {
            // Surefire counts an aborted test as skipped, but says nothing of an aborted factory.
            return Stream.of(dynamicTest("vectors", () -> abort("no test vectors at " + file)));
        }
        List<DynamicTest> tests = new ArrayList<>();
        for (JsonNode vector : new ObjectMapper().readTree(file.toFile())) {
            tests.add(dynamicTest(vector.get("name").asText(), () -> check(vector)));
        }
        assertThat(tests).isNotEmpty();
        return tests.stream();
    }

    private static void check(JsonNode vector) {
        String bits = vector.get("bits").asText();
        String direction = vector.get("direction").asText().equals("uplink") ? "--up" : "--down";
        boolean ss = vector.path("layer").asText().equals("ss");

        Run decoded = decode(bits, direction, ss);

        // The fields of a service's own PDU are checked beside its layout.
        boolean ofService = vector.get("expect").findValue("groups") != null;
        vector.get("expect").properties().stream()
                .filter(key ->
                        !ofService || !List.of("ss", "groups", "ack_requested").contains(key.getKey()))
                .forEach(key -> assertThat(decoded.json().get(key.getKey()))
                        .as(key.getKey())
                        .isEqualTo(key.getValue()));
        if (!vector.path("nonconforming").asBoolean()) {
            assertComesBack(bits, direction, ss);
        }
        if (ss) {
            assertThat(Run.encode(decoded.out(), direction, "--ss")).isEqualTo(Run.encode(decoded.out(), direction));
        }
    }
}
