package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.security.KeyPair;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import tetra.ss.codec.identity.Mni;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.Terms;

/** A licence is refused in words, or has terms that can be written again; and only the signed terms ever verify. */
class LicenceFuzzTest extends ParserFuzz {
    private static final Terms SIGNED = new Terms(
            "A-1",
            new Mni(901, 1),
            Optional.of(LocalDate.of(2026, 1, 1)),
            LocalDate.of(2030, 1, 1),
            14,
            new TreeSet<>(Set.of("al", "tpi")),
            new TreeMap<>(Map.of("al.calls", 5)));

    private final KeyPair vendor = Keys.generate();
    private final String licence = LicenceFile.issue(SIGNED, vendor.getPrivate());
    private final String signature = licence.substring(licence.indexOf("signature:"));

    @Override
    protected List<byte[]> seeds() {
        return utf8(licence, "\uFEFF" + licence.replace("\n", " \r\n\r\n"));
    }

    @Override
    protected boolean check(byte[] input) {
        String text = new String(input, UTF_8);
        LicenceFile file;
        Terms claimed;
        try {
            file = LicenceFile.parse(text);
            claimed = file.claims();
        } catch (IllegalArgumentException refusal) {
            assertFitToShow(refusal);
            return false;
        }
        assertEquals(
                claimed,
                LicenceFile.parse(String.join("\n", LicenceFile.lines(claimed)) + "\n" + signature)
                        .claims());
        Stream.of(LocalDate.MIN, LocalDate.MAX)
                .forEach(day -> assertFalse(claimed.describe(day).isBlank()));
        // A signature takes a hundred times as long as the rest.
        if (Arrays.hashCode(input) % 16 == 0) {
            assertEquals(SIGNED, verified(file).orElse(SIGNED));
        }
        return true;
    }

    private Optional<Terms> verified(LicenceFile file) {
        try {
            return Optional.of(file.verify(List.of(vendor.getPublic())));
        } catch (IllegalArgumentException refusal) {
            assertFitToShow(refusal);
            return Optional.empty();
        }
    }
}
