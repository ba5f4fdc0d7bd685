package tetra.ss.codec.cmce;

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
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tetra.ss.codec.bits.Bits;

/** Other projects' PDUs, from the file that the system property {@code tetra.vectors} names. */
class VectorsTest {
    @TestFactory
    Stream<DynamicTest> everyCmceVectorComesBackBitForBit() throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", ""));
        if (!Files.isRegularFile(file)) {
            // Surefire counts an aborted test as skipped, but says nothing of an aborted factory.
            return Stream.of(dynamicTest("vectors", () -> abort("no test vectors at " + file)));
        }
        List<DynamicTest> tests = new ArrayList<>();
        for (JsonNode vector : new ObjectMapper().readTree(file.toFile())) {
            if (vector.get("expect").has("pdu") && !vector.path("nonconforming").asBoolean()) {
                tests.add(dynamicTest(vector.get("name").asText(), () -> check(vector)));
            }
        }
        assertThat(tests).isNotEmpty();
        return tests.stream();
    }

    private static void check(JsonNode vector) {
        Bits bits = Bits.parse(vector.get("bits").asText());
        CmcePdu pdu =
                vector.get("direction").asText().equals("uplink") ? UplinkPdu.decode(bits) : DownlinkPdu.decode(bits);

        assertThat(pdu.type()).hasToString(vector.at("/expect/pdu").asText());
        assertThat(pdu.encode()).isEqualTo(bits);
    }
}
