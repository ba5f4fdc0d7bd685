package tetra.ss.remote.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.Person;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.request.Times;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.route.Page;

/** The audit trail. Core checks the reader's grant, and records each reading. */
final class AuditRoutes {
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final Pattern CURSOR = Pattern.compile("(\\d{1,18})-((?:[0-9a-f]{2})+)");

    record Search(
            Optional<Tsi> about,
            Optional<AuditEvent.Kind> kind,
            Optional<Permission> permission,
            Optional<String> reference,
            Optional<String> from,
            Optional<String> until,
            boolean reads,
            Optional<String> cursor,
            OptionalInt limit) {}

    record AuditEntry(
            String chain,
            long number,
            Instant time,
            AuditEvent.Kind kind,
            Permission permission,
            Tsi actor,
            Tsi holder,
            IdentityRange target,
            String detail,
            Optional<String> person) {
        static AuditEntry of(AuditMatch match) {
            AuditEvent event = match.record().event();
            return new AuditEntry(
                    match.chain(),
                    match.record().number(),
                    match.record().time(),
                    event.kind(),
                    event.permission(),
                    event.actor(),
                    event.holder(),
                    event.target(),
                    event.detail(),
                    Person.in(event).map(Person::toString));
        }

        String cursor() {
            return number + "-" + HexFormat.of().formatHex(chain.getBytes(UTF_8));
        }
    }

    /** @param notes what could not be searched */
    record AuditPage(List<AuditEntry> items, Optional<String> next, List<String> notes) {}

    record Case(Optional<Tsi> about, Optional<String> reference, Optional<String> from, Optional<String> until) {}

    record Chain(String node, AuditHead head) {}

    record AuditChains(List<Chain> chains, String publicKey) {}

    private final Backend backend;

    AuditRoutes(Backend backend) {
        this.backend = backend;
    }

    void addTo(PlatformRoutes routes) {
        routes.add(
                "GET audit",
                "Searches the trail, oldest first. from and until are times or dates.",
                Search.class,
                AuditPage.class,
                this::search);
        routes.add(
                "GET audit/chains",
                "Gives where each node's chain ends, and the key that verifies this node's cases",
                PlatformRoutes.Nothing.class,
                AuditChains.class,
                (user, none) -> {
                    AuditTrail trail = backend.get(AuditTrail.class);
                    return new AuditChains(
                            trail.nodes().stream()
                                    .map(node -> new Chain(node, trail.head(node)))
                                    .toList(),
                            trail.publicKey());
                });
        routes.addRaw(
                "GET audit/case",
                Case.class,
                operation -> operation
                        .summary("Exports one case, signed")
                        .response("200", "The case file", "text/plain", Json.schema("string")),
                this::exportCase);
    }

    private AuditPage search(Requester user, Search asked) {
        int limit = Page.limit(asked.limit().stream().asLongStream().findAny());
        AuditQuery query = new AuditQuery(
                asked.about(),
                asked.kind(),
                asked.permission(),
                asked.reference(),
                asked.from().map(Times::moment),
                asked.until().map(Times::endOfPeriod),
                asked.reads());
        Matcher after = CURSOR.matcher(asked.cursor().orElse(""));
        boolean resumed = after.matches();
        if (asked.cursor().isPresent() && !resumed) {
            throw new IllegalArgumentException(
                    "cursor cannot be " + Printable.excerpt(asked.cursor().get()));
        }
        List<AuditEntry> found = new ArrayList<>();
        List<String> notes = backend.get(AuditTrail.class)
                .search(
                        user,
                        query,
                        resumed ? new String(HexFormat.of().parseHex(after.group(2)), UTF_8) : "",
                        resumed ? Long.parseLong(after.group(1)) : 0,
                        match -> found.add(AuditEntry.of(match)) && found.size() <= limit);
        return found.size() > limit
                ? new AuditPage(
                        found.subList(0, limit),
                        Optional.of(found.get(limit - 1).cursor()),
                        notes)
                : new AuditPage(found, Optional.empty(), notes);
    }

    private Reply exportCase(Exchange exchange, Case asked) {
        AuditQuery query = new AuditQuery(
                asked.about(),
                Optional.empty(),
                Optional.empty(),
                asked.reference(),
                asked.from().map(Times::moment),
                asked.until().map(Times::endOfPeriod),
                false);
        return Download.of(
                TEXT,
                backend,
                out -> backend.get(AuditTrail.class).exportCase(exchange.user(), query, line -> {
                    try {
                        out.append(line).append('\n');
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }));
    }
}
