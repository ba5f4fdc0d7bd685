package tetra.ss.console.access;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the console's own requests from those that another site has made a browser send. Immutable. */
final class SameOrigin {
    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:]+]|[a-z0-9.-]+)(:\\d{1,5})?");
    private static final Set<String> OWN_FETCHES = Set.of("same-origin", "none");
    private static final Set<String> READING = Set.of("GET", "HEAD");

    private final Set<String> hosts;

    SameOrigin(List<String> hosts) {
        this.hosts = hosts.stream().map(host -> host.toLowerCase(Locale.ROOT)).collect(Collectors.toUnmodifiableSet());
    }

    /**
     * Returns why a request is refused. Links from other sites are refused too, because some of the Web Console's own
     * pages act on a GET. Another port of the same host is another site.
     */
    Optional<String> objection(String method, Function<String, @Nullable String> headers) {
        String host = Objects.toString(headers.apply("Host"), "").toLowerCase(Locale.ROOT);
        Matcher parts = HOST.matcher(host);
        // A page whose own name has been rebound to this address passes every other check.
        if (!parts.matches() || !hosts.contains(parts.group(1))) {
            return Optional.of("The console does not answer to this host name. See its setting hosts.");
        }
        List<String> own = List.of("http://" + host, "https://" + host);
        String site = headers.apply("Sec-Fetch-Site");
        String origin = headers.apply("Origin");
        String referer = headers.apply("Referer");
        if ((site != null && !OWN_FETCHES.contains(site))
                || (origin != null && !own.contains(origin))
                || (referer != null && own.stream().noneMatch(start -> referer.startsWith(start + "/")))) {
            return Optional.of("The console takes no requests from other sites. Type its address, or use a bookmark.");
        }
        return origin == null && !READING.contains(method)
                ? Optional.of("A request that changes something needs the console's own address in its Origin header.")
                : Optional.empty();
    }
}
