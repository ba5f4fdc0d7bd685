package tetra.ss.sna.api;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import tetra.ss.api.call.CallOption;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * A short number and what it stands for. Immutable. A value that does not fit is an {@link IllegalArgumentException}.
 *
 * @param number 0 to 255
 * @param to a user, a group or a gateway
 * @param externalNumber the digits to dial behind a gateway
 * @param options which other services it invokes or overrides
 */
public record Entry(int number, Tsi to, Optional<String> externalNumber, Set<CallOption> options) {
    public Entry {
        number = new ShortNumber(number).value();
        requireNonNull(to, "to");
        externalNumber =
                externalNumber.filter(digits -> !digits.isEmpty()).map(digits -> new ExternalNumber(digits).digits());
        options = Collections.unmodifiableSet(new TreeSet<>(options));
        if (!options.contains(CallOption.INVOKE_TPI)
                && (options.contains(CallOption.INVOKE_TPI_NAME) || options.contains(CallOption.INVOKE_TPI_PRIORITY))) {
            throw new IllegalArgumentException("a name or a priority needs invoke-tpi too");
        }
    }

    /** Returns a short number for a user or group, with no options. */
    public static Entry of(int number, Tsi to) {
        return new Entry(number, to, Optional.empty(), Set.of());
    }
}
