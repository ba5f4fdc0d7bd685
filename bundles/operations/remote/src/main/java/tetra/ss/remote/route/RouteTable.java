package tetra.ss.remote.route;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.remote.http.ApiException;

/** The endpoints of one service, or of the platform. Fill it on one thread, before it is shared. */
public final class RouteTable {
    /** An endpoint, and what stands for its path's parameters. */
    public record Match(Endpoint endpoint, Map<String, String> parameters) {}

    /** By path and method. A word comes before a parameter in the same place, since a brace sorts after the letters. */
    private final SortedMap<String, SortedMap<String, Endpoint>> byPath = new TreeMap<>();

    /** Throws {@link IllegalArgumentException} if a request could not tell the endpoint from another. */
    public void add(Endpoint endpoint) {
        SortedMap<String, Endpoint> methods =
                byPath.computeIfAbsent(endpoint.path().replaceAll("\\{\\w+}", "{}"), unused -> new TreeMap<>());
        if (methods.putIfAbsent(endpoint.method(), endpoint) != null) {
            throw new IllegalArgumentException("it is declared twice");
        }
    }

    /** Tells whether some path begins with this word. */
    public boolean owns(String first) {
        return byPath.keySet().stream().anyMatch(path -> path.equals(first) || path.startsWith(first + "/"));
    }

    /** Throws {@link ApiException} if there is no such path, or it does not take the method */
    public Match match(String method, List<String> path) {
        SortedSet<String> allowed = new TreeSet<>();
        for (Map.Entry<String, SortedMap<String, Endpoint>> candidate : byPath.entrySet()) {
            if (fits(candidate.getKey().split("/", -1), path)) {
                Endpoint endpoint = candidate.getValue().get(method);
                if (endpoint != null) {
                    return new Match(endpoint, parameters(endpoint.path().split("/", -1), path));
                }
                allowed.addAll(candidate.getValue().keySet());
            }
        }
        if (allowed.isEmpty()) {
            throw notFound();
        }
        String methods = String.join(", ", allowed);
        throw new ApiException(405, "METHOD_NOT_ALLOWED", "this path takes " + methods).withHeader("Allow", methods);
    }

    public static ApiException notFound() {
        return new ApiException(404, "NO_SUCH_ROUTE", "there is no such route; /api/v1/openapi.json lists them");
    }

    /** Returns the endpoints, those of one path together. */
    Stream<Collection<Endpoint>> byPath() {
        return byPath.values().stream().map(Map::values);
    }

    private static boolean fits(String[] template, List<String> path) {
        return template.length == path.size()
                && IntStream.range(0, template.length)
                        .allMatch(at -> template[at].equals("{}")
                                ? !path.get(at).isEmpty()
                                : template[at].equals(path.get(at)));
    }

    private static Map<String, String> parameters(String[] template, List<String> path) {
        Map<String, String> found = new HashMap<>();
        for (int at = 0; at < template.length; at++) {
            if (template[at].startsWith("{")) {
                found.put(template[at].substring(1, template[at].length() - 1), path.get(at));
            }
        }
        return found;
    }
}
