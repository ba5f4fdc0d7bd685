package tetra.ss.api.audit;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Times;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/**
 * Which records are wanted: those that meet every condition. Immutable. A bad value is an {@link
 * IllegalArgumentException}.
 *
 * <p>A reading of the trail is recorded over the whole network, and would match every identity. So readings are left out
 * unless {@code reads} is true, or the permission is {@link AuditTrail#READ}. A refused reading is then found only under
 * its asker.
 *
 * @param about the actor, the holder or a target
 * @param reference see {@link GrantReference}; in any letter case
 * @param from the first moment that is wanted
 * @param until the first moment that is not
 */
public record AuditQuery(
        Optional<Tsi> about,
        Optional<AuditEvent.Kind> kind,
        Optional<Permission> permission,
        Optional<String> reference,
        Optional<Instant> from,
        Optional<Instant> until,
        boolean reads) {
    /** No condition. */
    public static final AuditQuery ALL = new AuditQuery(
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            false);

    private static final List<String> NAMES = List.of("about", "kind", "permission", "ref", "from", "until", "reads");

    public AuditQuery {
        if (from.isPresent() && until.isPresent() && !from.get().isBefore(until.get())) {
            throw new IllegalArgumentException("the period is empty: until must come after from");
        }
        if (reference.filter(String::isBlank).isPresent()) {
            throw new IllegalArgumentException("ref needs a value");
        }
        reference = reference.map(GrantReference::check);
        reads = reads || permission.equals(Optional.of(AuditTrail.READ));
    }

    /**
     * Reads conditions as an operator writes them. A date after {@code until} includes that day.
     *
     * @param words values by name: {@code about}, {@code kind}, {@code permission}, {@code ref}, {@code from}, {@code
     *     until}, and {@code reads}, which is {@code true} or {@code false}
     */
    public static AuditQuery parse(Map<String, String> words, Mni home) {
        words.keySet().forEach(name -> oneOf(name, NAMES));
        Function<String, Optional<String>> word =
                name -> Optional.ofNullable(words.get(name)).map(String::strip);
        List<String> kinds = Stream.of(AuditEvent.Kind.values())
                .map(kind -> lower(kind.name()))
                .toList();
        return new AuditQuery(
                word.apply("about").map(text -> Tsi.parse(text, home)),
                word.apply("kind")
                        .map(text -> AuditEvent.Kind.valueOf(
                                oneOf(lower(text), kinds).toUpperCase(Locale.ROOT))),
                word.apply("permission").map(text -> new Permission(lower(text))),
                word.apply("ref"),
                word.apply("from").map(Times::moment),
                word.apply("until").map(Times::endOfPeriod),
                word.apply("reads")
                        .filter(text ->
                                oneOf(lower(text), List.of("true", "false")).equals("true"))
                        .isPresent());
    }

    /** Tells whether a record meets every condition. */
    public boolean matches(AuditRecord record) {
        AuditEvent event = record.event();
        boolean unwantedRead = !reads && event.permission().equals(AuditTrail.READ);
        if (unwantedRead && event.kind() == AuditEvent.Kind.DONE) {
            return false;
        }
        boolean byTarget = !(unwantedRead && event.kind() == AuditEvent.Kind.REFUSED);
        return about.map(who -> event.actor().equals(who)
                                || event.holder().equals(who)
                                || (byTarget && event.target().contains(who)))
                        .orElse(true)
                && kind.map(event.kind()::equals).orElse(true)
                && permission.map(event.permission()::equals).orElse(true)
                && reference
                        .map(wanted -> GrantReference.in(event.detail())
                                .map(AuditQuery::lower)
                                .equals(Optional.of(lower(wanted))))
                        .orElse(true)
                && from.filter(record.time()::isBefore).isEmpty()
                && until.map(record.time()::isBefore).orElse(true);
    }

    /** Names nobody, so that a query that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "an audit query";
    }

    private static String oneOf(String word, List<String> allowed) {
        if (!allowed.contains(word)) {
            throw new IllegalArgumentException(
                    Printable.excerpt(word) + " is not one of " + String.join(", ", allowed));
        }
        return word;
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
