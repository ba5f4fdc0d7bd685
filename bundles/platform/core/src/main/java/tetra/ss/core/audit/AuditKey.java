package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/**
 * The key file, and the retired keys beside it. They lie outside the store, so that whoever can edit the store cannot
 * seal what they wrote. Thread-safe. All but {@link #current}, {@link #known} and {@link #moveTo} wait for the disk.
 *
 * <p>The file says which key is to seal. If the chain is still at a retired one, the writer records the change. So a crash
 * at any point of a rotation leaves a key that fits.
 */
final class AuditKey {
    private static final int MAX_FILE_BYTES = 4_096;
    private static final String REMEDY =
            "Put this node's key back into that file, from where you keep its copy; no restart is needed";

    /** Every key that has been read, by its digits. */
    private final Map<String, AuditChain> known = new ConcurrentHashMap<>();

    private volatile Path file;
    private volatile Path wantedFile;
    private volatile String loaded = "";

    AuditKey(Path file) {
        this.file = file.toAbsolutePath();
        wantedFile = this.file;
    }

    /** Returns the key that is to seal. Call it only after {@link #load}. */
    AuditChain current() {
        return requireNonNull(known.get(loaded));
    }

    List<AuditChain> known() {
        return List.copyOf(known.values());
    }

    Path file() {
        return file;
    }

    /** Takes a changed setting, which the next {@link #load} or {@link #check} follows. */
    void moveTo(Path other) {
        wantedFile = other.toAbsolutePath();
    }

    /** Reads the keys, first making one if the trail is still empty; throws {@link ChainEnd.Unusable}. */
    @SuppressWarnings("UnusedException") // health shows the cause
    synchronized void load(boolean trailIsEmpty) {
        file = wantedFile;
        try {
            if (trailIsEmpty && Files.notExists(file)) {
                DurableFiles.write(file, newKey() + "\n");
            }
            String digits = read(file);
            remember(digits);
            retired(file).forEach(this::remember);
            loaded = digits;
        } catch (NoSuchFileException e) {
            throw unusable("is missing");
        } catch (IOException e) {
            throw unusable("cannot be read or made (" + e + ")");
        } catch (IllegalArgumentException e) {
            throw unusable("is not " + 2 * AuditChain.KEY_BYTES + " hex digits");
        }
    }

    ChainEnd.Unusable unusable(String why) {
        return new ChainEnd.Unusable("the audit key " + file + " " + why, REMEDY);
    }

    /** Follows the setting, and a new key in the file if the old one is kept beside it. Says what is wrong otherwise. */
    synchronized Optional<Problem> check() {
        Path wanted = wantedFile;
        if (!wanted.equals(file)) {
            try {
                move(wanted);
            } catch (IOException | IllegalArgumentException e) {
                return follow().or(() -> Optional.of(Problem.warning(
                        "the audit key cannot move to " + wanted + " (" + e + "), so " + file + " is still in use",
                        "Correct core.auditKeyFile or that file before the next start")));
            }
        }
        return follow();
    }

    /** Retires the key, and puts a new one into the file. */
    synchronized AuditChain rotate() {
        check().ifPresent(problem -> {
            throw new RefusedException(Refusal.FAILED, "the key was not changed, because " + problem.cause());
        });
        try {
            retire(loaded, file);
            DurableFiles.write(file, newKey() + "\n");
        } catch (IOException e) {
            throw new RefusedException(Refusal.FAILED, "cannot write a new key beside " + file + ": " + e);
        }
        follow().ifPresent(problem -> {
            throw new RefusedException(Refusal.FAILED, problem.cause());
        });
        return current();
    }

    private Optional<Problem> follow() {
        try {
            String digits = read(file);
            if (!digits.equals(loaded) && retired(file).contains(loaded)) {
                remember(digits);
                loaded = digits;
            }
            if (digits.equals(loaded)) {
                return Optional.empty();
            }
        } catch (IOException | IllegalArgumentException expected) {
            // The same problem as another key.
        }
        return Optional.of(Problem.critical(
                "the audit key " + file + " is gone or has changed. This node still seals with the key in its"
                        + " memory, but after a restart it will refuse listening and changes of grants",
                REMEDY));
    }

    /** Copies what the new place lacks. If it has a key of its own, the one in use is retired there. */
    private void move(Path other) throws IOException {
        if (Files.notExists(other)) {
            DurableFiles.write(other, loaded + "\n");
        }
        String there = read(other);
        remember(there);
        Set<String> kept = retired(file);
        kept.add(loaded);
        kept.remove(there);
        for (String digits : kept) {
            retire(digits, other);
        }
        SigningKey.copy(file, other);
        file = other;
    }

    private void retire(String digits, Path beside) throws IOException {
        if (!retired(beside).contains(digits)) {
            String name = beside.getFileName() + "." + remember(digits).fingerprint();
            DurableFiles.write(beside.resolveSibling(name), digits + "\n");
        }
    }

    private AuditChain remember(String digits) {
        return known.computeIfAbsent(digits, AuditChain::new);
    }

    private static Set<String> retired(Path beside) {
        Pattern name = Pattern.compile(Pattern.quote(String.valueOf(beside.getFileName())) + "\\.[0-9a-f]{16}");
        Set<String> keys = new HashSet<>();
        // A folder may let the key be read, and not be listed.
        String[] siblings = requireNonNull(beside.getParent()).toFile().list();
        for (String sibling : siblings == null ? new String[0] : siblings) {
            try {
                if (name.matcher(sibling).matches()) {
                    keys.add(read(beside.resolveSibling(sibling)));
                }
            } catch (IOException expected) {
                // A key that cannot be read is one that is not kept.
            }
        }
        keys.removeIf(digits -> !digits.matches("[0-9a-f]{" + 2 * AuditChain.KEY_BYTES + "}"));
        return keys;
    }

    private static String read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1).strip().toLowerCase(Locale.ROOT);
        }
    }

    private static String newKey() {
        byte[] key = new byte[AuditChain.KEY_BYTES];
        new SecureRandom().nextBytes(key);
        return HexFormat.of().formatHex(key);
    }
}
