package tetra.ss.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Fuzzes several parsers as one target. An input's first byte chooses the parser, which gets the rest. */
public abstract class GroupFuzz extends ParserFuzz {
    protected Path folder;
    private List<Parser> parsers;

    protected abstract List<Parser> parsers() throws IOException;

    @BeforeAll
    void prepare(@TempDir Path scratch) throws IOException {
        folder = scratch;
        parsers = parsers();
        assertTrue(parsers.size() <= 1 << Byte.SIZE);
    }

    /** Otherwise the fuzzer might never get past a checksum or an outer layer. */
    @DisabledIfEnvironmentVariable(named = FUZZING, matches = "1")
    @Test
    void eachParserAcceptsASeed() {
        assertEquals(
                List.of(),
                parsers.stream()
                        .filter(parser -> parser.seeds().stream().noneMatch(parser::accepts))
                        .map(Parser::name)
                        .toList());
    }

    @Override
    protected final List<byte[]> seeds() {
        return IntStream.range(0, parsers.size())
                .boxed()
                .flatMap(index -> parsers.get(index).seeds().stream()
                        .map(seed -> ByteBuffer.allocate(1 + seed.length)
                                .put(index.byteValue())
                                .put(seed)
                                .array()))
                .toList();
    }

    @Override
    protected final boolean check(byte[] input) {
        return input.length > 0
                && parsers.get(Byte.toUnsignedInt(input[0]) % parsers.size())
                        .accepts(Arrays.copyOfRange(input, 1, input.length));
    }

    @Override
    protected int mutants() {
        return 200;
    }

    protected Path file(String name, byte[] contents) {
        try {
            // Some file systems write a file to disk at once when it is overwritten.
            Files.deleteIfExists(folder.resolve(name));
            return Files.write(folder.resolve(name), contents);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
