package tetra.ss.remote.platform;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.request.Times;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.json.JsonType;
import tetra.ss.remote.route.Page;

/** Grants. Core trusts whoever reaches them, as the shell's operator does. A token must hold {@link #MANAGE}. */
final class GrantRoutes {
    /** What a token's user needs over the whole of this network to give and revoke grants. */
    static final Permission MANAGE = new Permission("grant.manage");

    /** Whom another user's grant is over, and its reference, tell who is listened to. Only an auditor gets them. */
    record ShownGrant(
            long id,
            Tsi holder,
            Permission permission,
            Optional<IdentityRange> over,
            Optional<Instant> until,
            Optional<String> reference) {}

    record GrantSearch(Optional<Tsi> holder, Optional<String> cursor, OptionalInt limit) {}

    record GrantPage(List<ShownGrant> items, Optional<String> next) {}

    record Give(
            Tsi holder,
            Permission permission,
            IdentityRange over,
            Optional<String> until,
            Optional<String> reference) {}

    record GivenGrant(ShownGrant grant, List<String> warnings) {}

    record Revoke(long id) {}

    private final Backend backend;

    GrantRoutes(Backend backend) {
        this.backend = backend;
    }

    static void requireManager(Backend backend, Requester user) {
        backend.require(user, MANAGE, IdentityRange.allOf(backend.home()));
    }

    void addTo(PlatformRoutes routes) {
        routes.add(
                "GET grants",
                "Lists your grants, or everyone's if you hold grant.manage or audit.read",
                GrantSearch.class,
                GrantPage.class,
                this::list);
        routes.add(
                "POST grants",
                "Gives a grant. until is a time, a date or a length such as 8h.",
                Give.class,
                GivenGrant.class,
                this::give);
        routes.add(
                "DELETE grants/{id}",
                "Revokes a grant, and ends at once what it allowed",
                Revoke.class,
                ShownGrant.class,
                this::revoke);
    }

    /** The cursor is a grant's number, so a change between two pages moves no other grant. */
    private GrantPage list(Requester user, GrantSearch search) {
        int limit = Page.limit(search.limit().stream().asLongStream().findAny());
        long first = Page.number("cursor", search.cursor().orElse("0"));
        boolean auditor = holds(user, AuditTrail.READ);
        boolean all = auditor || holds(user, MANAGE);
        List<ShownGrant> found = backend.get(Grants.class).list().stream()
                .filter(grant -> all || grant.holder().equals(user.identity()))
                .filter(grant -> grant.id() >= first
                        && search.holder().map(grant.holder()::equals).orElse(true))
                .sorted(Comparator.comparingLong(Grant::id))
                .limit(limit + 1L)
                .map(grant -> show(grant, auditor || grant.holder().equals(user.identity())))
                .toList();
        return new GrantPage(
                found.stream().limit(limit).toList(),
                found.stream().skip(limit).findFirst().map(next -> Long.toString(next.id())));
    }

    private GivenGrant give(Requester user, Give asked) {
        requireManager(backend, user);
        Optional<Instant> until =
                asked.until().map(text -> JsonType.within("until", () -> Times.endOfGrant(text, backend.now())));
        Grants grants = backend.get(Grants.class);
        List<String> warnings = grants.warningsAbout(asked.holder(), asked.permission());
        Grant given = Backend.resultOf(grants.grant(
                user.identity(),
                asked.holder(),
                asked.permission(),
                asked.over(),
                until,
                asked.reference().orElse("")));
        return new GivenGrant(show(given, true), warnings);
    }

    private ShownGrant revoke(Requester user, Revoke asked) {
        requireManager(backend, user);
        boolean auditor = holds(user, AuditTrail.READ);
        return Backend.resultOf(backend.get(Grants.class).revoke(user.identity(), asked.id()))
                .map(grant -> show(grant, auditor || grant.holder().equals(user.identity())))
                .orElseThrow(() -> ApiException.failure("NO_SUCH_GRANT", "no grant has the number " + asked.id()));
    }

    private boolean holds(Requester user, Permission permission) {
        return backend.permits(user, permission, IdentityRange.allOf(backend.home()));
    }

    private ShownGrant show(Grant grant, boolean withTargets) {
        Optional<String> reference = backend.find(Grants.class).map(grants -> grants.referenceOf(grant.id()));
        return new ShownGrant(
                grant.id(),
                grant.holder(),
                grant.permission(),
                Optional.of(grant.over()).filter(over -> withTargets),
                grant.until(),
                reference.filter(text -> withTargets && !text.isEmpty()));
    }
}
