package tetra.ss.api.operations;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * What every service's shell commands share. Thread-safe.
 *
 * <p>A service registers its commands with the Gogo service properties, and their usage lines under {@link #USAGE}.
 * They fail by throwing {@link IllegalArgumentException} or {@link RefusedException} with a message for the operator.
 *
 * <p>A usage line also tells the shell how to read the words. Keywords are in lower case, and reach the command so
 * however they were typed. {@code "TEXT"} in quotes stays as it is. An option is refused in the place of {@code "FILE"}.
 * The shell answers {@code --help}, prints the result, and says who is {@link tetra.ss.api.audit.Acting}.
 */
@ProviderType
public interface Shell {
    /** The service property whose values {@code ss:help} prints. */
    String USAGE = "tetra.ss.usage";

    /** Returns the user that commands act as. */
    Requester user();

    /** Reads {@code 1001} or {@code 901-2-1101}. */
    Tsi identity(String text);

    /** Reads an identity, a range such as {@code 1001..1004}, or a list of those such as {@code 1001,1003..1005}. */
    List<Tsi> identities(String text);

    /** Writes an identity the way that {@link #identity} reads it. */
    String show(Tsi identity);

    /** Returns the words given, refusing any that is not allowed. */
    Set<String> options(String[] given, String... allowed);

    /** Writes a constant in lower-case words. */
    String words(Enum<?> constant);

    /** Returns a line for each identity and its result. If any failed, it throws the lines instead. */
    <R> String report(List<Tsi> asked, List<R> results, Predicate<R> failed, Function<R, String> describe);

    /**
     * Prints lines of a result that is too long to keep, with a line feed after them. Call it on the command's thread.
     *
     * @return false if nothing was printed, since a script takes the result and would miss these lines
     */
    default boolean print(String lines) {
        return false;
    }

    /** Waits a bounded time for a result, and throws what the stage failed with. */
    <T> T await(CompletionStage<T> result);
}
