package tetra.ss.remote.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.provisioning.CredentialSource;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.Body;

/**
 * The tokens, in the store that all nodes share. No back-up holds them, so a restore cannot bring back one that was
 * revoked. Thread-safe. The methods wait, and fail with {@link RefusedException} or {@link IllegalArgumentException}.
 */
@StateFormats(owner = Tokens.TABLE, reads = Token.FORMAT, writes = Token.FORMAT)
public final class Tokens implements CredentialSource {
    /** What an operator needs over another user to issue a token that acts as them. */
    public static final Permission ISSUE = new Permission("remote.tokens");

    static final String TABLE = "remote.tokens";

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,39}");
    private static final Pattern FORM = Pattern.compile("tss_([0-9a-f]{16})_[0-9a-f]{64}");
    private static final int SECRET_BYTES = 32;
    private static final int MAX_TOKENS = 10_000;

    /** It must not keep the classes of a store that has been upgraded. */
    private record Holders(WeakReference<Store> store, long version, Set<Tsi> identities) {}

    private final Backend backend;
    private final SecureRandom random = new SecureRandom();
    private volatile @Nullable Holders holders;

    public Tokens(Backend backend) {
        this.backend = backend;
    }

    /** Returns the new token's text, which cannot be had again. It is on record before it works. */
    public String issue(Requester operator, String name, Tsi identity, Optional<Duration> life) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "a token's name is up to 40 letters, digits and ._@-, not " + Printable.excerpt(name));
        }
        // A token uses its identity's grants, so it would otherwise lend the operator anybody's right to listen.
        if (!identity.equals(operator.identity())) {
            backend.require(operator, ISSUE, only(identity));
        }
        if (backend.get(Directory.class).kindOf(identity) != Directory.Kind.USER) {
            throw new IllegalArgumentException(identity + " is not a user");
        }
        Store store = backend.get(Store.class);
        Table table = store.table(TABLE);
        long key = keyOf(name);
        if (table.get(key).isPresent()) {
            throw new IllegalArgumentException(
                    "there is a token " + name + " already; revoke it, or choose another name");
        }
        if (table.keys().count() >= MAX_TOKENS) {
            throw new RefusedException(Refusal.BUSY, "there are " + MAX_TOKENS + " tokens already; revoke some");
        }
        byte[] secret = new byte[SECRET_BYTES];
        random.nextBytes(secret);
        String text =
                "tss_" + HexFormat.of().toHexDigits(key) + "_" + HexFormat.of().formatHex(secret);
        Instant now = Instant.ofEpochSecond(now().getEpochSecond());
        Token token = new Token(name, identity, hashOf(text), now, life.map(now::plus));
        Backend.resultOf(
                backend.get(AuditLog.class).record(event(AuditEvent.Kind.GRANTED, operator.identity(), token)));
        Backend.resultOf(store.commit(List.of(table.expect(key, Optional.empty()), table.put(key, token.encode()))));
        return text;
    }

    /** Any operator may revoke any token. A trail that cannot be written does not keep it alive. */
    public Token revoke(Requester operator, String name) {
        Store store = backend.get(Store.class);
        Token token = stored(keyOf(name))
                .orElseThrow(() -> new IllegalArgumentException("there is no token " + Printable.excerpt(name)));
        AuditLog log = backend.get(AuditLog.class);
        Backend.resultOf(store.commit(List.of(store.table(TABLE).remove(keyOf(name)))));
        log.note(event(AuditEvent.Kind.REVOKED, operator.identity(), token));
        return token;
    }

    /** Returns all that have not been revoked, by name. */
    public List<Token> list() {
        return all(backend.get(Store.class))
                .sorted(Comparator.comparing(Token::name))
                .toList();
    }

    @Override
    public List<Credential> credentialsOf(Tsi user, Tsi asker) {
        Table table = backend.get(Store.class).table(TABLE);
        List<Credential> found = new ArrayList<>();
        for (Token token : list()) {
            if (token.identity().equals(user)) {
                long key = keyOf(token.name());
                List<Change> removal = List.of(table.expect(key, Optional.of(token.encode())), table.remove(key));
                found.add(new Credential(
                        "remote",
                        new Holding("token", user, token.name(), removal),
                        event(AuditEvent.Kind.REVOKED, asker, token)));
            }
        }
        return found;
    }

    /** Returns the token that a text is, if that holds now. */
    public Optional<Token> accept(String text) {
        return claimedBy(text)
                .filter(token -> MessageDigest.isEqual(
                        token.hash().getBytes(UTF_8), hashOf(text).getBytes(UTF_8)))
                .filter(token -> token.holdsAt(now()));
    }

    /** Returns the token that a text claims to be, whether or not its secret is right. */
    public Optional<Token> claimedBy(String text) {
        Matcher form = FORM.matcher(text);
        return form.matches() ? stored(HexFormat.fromHexDigitsToLong(form.group(1))) : Optional.empty();
    }

    /** Tells whether a token that was accepted still holds. */
    public boolean holds(Token token) {
        return token.holdsAt(now()) && stored(keyOf(token.name())).equals(Optional.of(token));
    }

    /** Tells whether a user has a token, or had when the store was last there. It does not wait. */
    public boolean existFor(Tsi identity) {
        Holders known = holders;
        Store store = backend.find(Store.class).orElse(null);
        if (store != null) {
            long version = store.table(TABLE).version();
            if (known == null || !known.store.refersTo(store) || known.version != version) {
                known = new Holders(
                        new WeakReference<>(store),
                        version,
                        all(store).map(Token::identity).collect(Collectors.toSet()));
                holders = known;
            }
        }
        return known != null && known.identities.contains(identity);
    }

    Instant now() {
        return backend.now();
    }

    private Optional<Token> stored(long key) {
        return backend.get(Store.class).table(TABLE).get(key).flatMap(Token::decode);
    }

    private static Stream<Token> all(Store store) {
        Table table = store.table(TABLE);
        return table.keys().mapToObj(table::get).flatMap(value -> value.flatMap(Token::decode).stream());
    }

    private static AuditEvent event(AuditEvent.Kind kind, Tsi operator, Token token) {
        String detail = "token " + token.name()
                + token.until().map(end -> " until " + end).orElse("");
        return new AuditEvent(kind, ISSUE, operator, token.identity(), only(token.identity()), detail);
    }

    private static IdentityRange only(Tsi identity) {
        return new IdentityRange(identity.mni(), identity.ssi(), identity.ssi());
    }

    /** The key comes from the name, so that two nodes cannot both issue it. Case does not tell names apart. */
    private static long keyOf(String name) {
        return ByteBuffer.wrap(Body.sha256()
                                .digest(name.toLowerCase(Locale.ROOT).getBytes(UTF_8)))
                        .getLong()
                >>> 1;
    }

    private static String hashOf(String text) {
        return HexFormat.of().formatHex(Body.sha256().digest(text.getBytes(UTF_8)));
    }
}
