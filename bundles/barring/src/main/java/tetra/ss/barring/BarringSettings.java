package tetra.ss.barring;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.codec.ss.ExternalNumber;

/** The settings of one direction of barring. */
public record BarringSettings(boolean rejectWhileFaulty, boolean provisionalPdus, Set<ExternalNumber> exemptNumbers) {
    /** Reads the exempt numbers from a list with commas, and refuses what is no number. */
    public static BarringSettings of(boolean rejectWhileFaulty, boolean provisionalPdus, String exemptNumbers) {
        Set<ExternalNumber> exempt = Stream.of(exemptNumbers.split(",", -1))
                .map(String::strip)
                .filter(digits -> !digits.isEmpty())
                .map(ExternalNumber::new)
                .collect(Collectors.toUnmodifiableSet());
        return new BarringSettings(rejectWhileFaulty, provisionalPdus, exempt);
    }
}
