package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.DisabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.codec.text.Printable;

/** Fuzzes one parser: for ten minutes with {@code JAZZER_FUZZ=1}, and otherwise with fixed mutants of its seeds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ParserFuzz {
    static final String FUZZING = "JAZZER_FUZZ";

    /** Returns sound inputs, and those that once found a fault. */
    protected abstract List<byte[]> seeds();

    /** Fails if the parser breaks its contract on an input. Returns whether the parser accepted it. */
    protected abstract boolean check(byte[] input);

    /** Returns how many mutants an ordinary build tries. */
    protected int mutants() {
        return 3_000;
    }

    /** Off otherwise, because Jazzer's agent would make the other tests several times slower. */
    @EnabledIfEnvironmentVariable(named = FUZZING, matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "10m")
    public void fuzz(byte[] input) {
        check(input);
    }

    @DisabledIfEnvironmentVariable(named = FUZZING, matches = "1")
    @Test
    public void theSeedsAndTheirMutants() {
        Random dice = new Random(392);
        List<byte[]> seeds = seeds();
        seeds.forEach(this::check);
        int accepted = 0;
        for (int round = 0; round < mutants(); round++) {
            byte[] mutant = mutate(seeds.get(dice.nextInt(seeds.size())), dice);
            try {
                accepted += check(mutant) ? 1 : 0;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("on " + HexFormat.of().formatHex(mutant), e);
            }
        }
        assertTrue(accepted > mutants() / 100 && accepted < mutants(), accepted + " mutants were accepted");
    }

    /** A refusal is shown to an operator, so it must say something, and nothing that a terminal would obey. */
    protected static void assertFitToShow(Exception refusal) {
        String message = refusal.getMessage();
        assertNotNull(message, refusal::toString);
        assertFitToShow(message, refusal);
    }

    static void assertLinesFitToShow(Exception refusal) {
        assertNotNull(refusal.getMessage(), refusal::toString);
        assertFitToShow(refusal.getMessage().replace('\n', ' '), refusal);
    }

    private static void assertFitToShow(String message, Exception refusal) {
        if (message.isBlank() || !Printable.escape(message).equals(message)) {
            throw new AssertionError("not fit to show: " + Printable.quote(message), refusal);
        }
    }

    protected static List<byte[]> utf8(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }

    private static byte[] mutate(byte[] seed, Random dice) {
        int at = dice.nextInt(seed.length);
        int span = 1 + dice.nextInt(Math.min(8, seed.length - at));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(seed, 0, at);
        switch (dice.nextInt(6)) {
            case 0 -> {
                return out.toByteArray();
            }
            case 1 -> at += span;
            case 2 -> out.write(seed, at, span);
            case 3 -> out.write(dice.nextInt(256));
            default -> out.write(seed[at++] ^ 1 << dice.nextInt(Byte.SIZE));
        }
        out.write(seed, at, seed.length - at);
        return out.toByteArray();
    }
}
