package tetra.ss.cf;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.operations.Shell;
import tetra.ss.cf.api.Result;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.Results;

/** CF's results, as the kit and the shell see them. */
enum CfResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case NOT_SUBSCRIBED -> Result.Failure.NOT_SUBSCRIBED;
            default -> Result.Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        return result instanceof Result.Profile profile
                ? describe(profile, shell::show)
                : explain((Result.Failure) result);
    }

    static String explain(Result.Failure failure) {
        return switch (failure) {
            case CONDITION_NOT_AVAILABLE -> "groups and short data are forwarded only unconditionally";
            case INVALID_FORWARDED_TO ->
                "forward to another party that exists; in another network, write it as 901-2-1101";
            case INVALID_AUTHORIZED_USER -> "authorize another user who exists, and at most " + Rules.MAX_AUTHORIZED;
            default -> word(failure).replace('-', ' ');
        };
    }

    static String describe(Result.Profile profile, Function<Tsi, String> show) {
        Stream<String> forwardings = profile.forwardings().stream()
                .map(each -> word(each.condition()) + " to " + show.apply(each.to())
                        + each.number().map(digits -> " number " + digits).orElse("")
                        + each.afterSeconds()
                                .map(seconds -> " after " + seconds + " s")
                                .orElse("")
                        + each.traffic().stream()
                                .sorted()
                                .map(CfResults::word)
                                .collect(Collectors.joining(", ", " (", ")")));
        return Stream.concat(
                        profile.forwardings().isEmpty() ? Stream.of("not forwarded") : forwardings,
                        profile.authorized().stream().map(user -> show.apply(user) + " is authorized"))
                .collect(Collectors.joining("; "));
    }

    /** Returns a constant as commands and files spell it. */
    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the constants that are among some words. */
    static <E extends Enum<E>> Set<E> among(E[] constants, Collection<String> words) {
        return Stream.of(constants).filter(each -> words.contains(word(each))).collect(Collectors.toSet());
    }
}
