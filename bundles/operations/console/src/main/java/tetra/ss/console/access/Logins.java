package tetra.ss.console.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The configured logins, and the check of HTTP Basic credentials (RFC 7617) against them. Thread-safe. */
final class Logins {
    private static final String SCHEME = "Basic ";
    private static final int MAX_HEADER_LENGTH = 2_048;
    private static final int MAX_WAITING = 8;

    private final Map<String, Login> byName = new LinkedHashMap<>();
    private final List<String> problems = new ArrayList<>();

    /** A browser repeats the password with every request, so the one last accepted is known by a fast keyed digest. */
    private final Map<String, byte[]> accepted = new ConcurrentHashMap<>();

    private final byte[] digestKey = new byte[32];
    private final Semaphore waiting = new Semaphore(MAX_WAITING);

    /** A faulty entry is left out, and the others count: a typing mistake must not keep a withdrawn login alive. */
    Logins(List<String> entries) {
        new SecureRandom().nextBytes(digestKey);
        Set<String> repeated = new TreeSet<>();
        for (int at = 0; at < entries.size(); at++) {
            try {
                Login login = Login.parse(entries.get(at));
                if (byName.put(login.name(), login) != null) {
                    repeated.add(login.name());
                }
            } catch (IllegalArgumentException e) {
                problems.add("login " + (at + 1) + " is ignored: " + e.getMessage());
            }
        }
        byName.keySet().removeAll(repeated);
        repeated.forEach(name -> problems.add("the logins named " + name + " are ignored: a name is used once"));
    }

    int size() {
        return byName.size();
    }

    Optional<Login> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    List<String> problems() {
        return List.copyOf(problems);
    }

    /**
     * Returns whose credentials an Authorization header holds.
     *
     * @throws RefusedException if too many passwords are waiting to be checked
     */
    Optional<Login> check(@Nullable String authorization) {
        String credentials = decode(authorization);
        int colon = credentials.indexOf(':');
        if (colon < 0 || byName.isEmpty()) {
            return Optional.empty();
        }
        String name = credentials.substring(0, colon);
        byte[] digest = digest(credentials);
        Login login = byName.get(name);
        if (MessageDigest.isEqual(digest, accepted.get(name))) {
            return Optional.ofNullable(login);
        }
        // An unknown name costs a hash too, so that timing does not tell which names exist.
        PasswordHash hash = (login == null ? byName.values().iterator().next() : login).password();
        if (!matchesInTurn(hash, credentials.substring(colon + 1)) || login == null) {
            return Optional.empty();
        }
        accepted.put(name, digest);
        return Optional.of(login);
    }

    /** Returns the name in an Authorization header, if it holds credentials. */
    static Optional<String> nameIn(@Nullable String authorization) {
        String credentials = decode(authorization);
        int colon = credentials.indexOf(':');
        return colon < 0 ? Optional.empty() : Optional.of(credentials.substring(0, colon));
    }

    /** One at a time, which slows guessing and leaves the other cores to the switch. */
    private boolean matchesInTurn(PasswordHash hash, String password) {
        if (!waiting.tryAcquire()) {
            throw new RefusedException(Refusal.BUSY, "Too many logins at once. Try again shortly.");
        }
        try {
            synchronized (this) {
                return hash.matches(password);
            }
        } finally {
            waiting.release();
        }
    }

    private static String decode(@Nullable String header) {
        if (header == null
                || header.length() > MAX_HEADER_LENGTH
                || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return "";
        }
        try {
            return new String(
                    Base64.getDecoder().decode(header.substring(SCHEME.length()).strip()), UTF_8);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }

    private byte[] digest(String credentials) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(digestKey, mac.getAlgorithm()));
            return mac.doFinal(credentials.getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JRE has no HMAC", e);
        }
    }
}
