package tetra.ss.remote.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import tetra.ss.api.request.Requester;

/**
 * A request whose token has been accepted.
 *
 * @param path the decoded segments below {@code /api/v1/}
 * @param headers gives a header's value
 * @param stillValid tells whether the token has been neither revoked nor outlived since
 */
public record Exchange(
        String method,
        List<String> path,
        Map<String, List<String>> query,
        Function<String, Optional<String>> headers,
        Body body,
        String tokenName,
        Requester user,
        BooleanSupplier stillValid) {
    /** Returns what tells this request from any other. */
    String fingerprint() {
        MessageDigest digest = Body.sha256();
        digest.update((method + path + new TreeMap<>(query)).getBytes(UTF_8));
        return HexFormat.of().formatHex(digest.digest(body.digest()));
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "a request";
    }
}
