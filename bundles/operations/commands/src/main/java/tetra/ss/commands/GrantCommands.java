package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** The commands that grant, revoke and list. */
@Component(
        service = GrantCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=grant",
            "osgi.command.function=revoke",
            "osgi.command.function=grants",
            Shell.USAGE
                    + "=ss:grant HOLDER PERMISSION OVER [LENGTH | UNTIL | from DATE until DATE] [ref \"TEXT\"]; OVER is an identity, a range, all or 901-2-all. LENGTH is like 8h or 30d",
            Shell.USAGE + "=ss:revoke NUMBER | HOLDER PERMISSION; ends at once what the grants allowed",
            Shell.USAGE + "=ss:grants; lists them. Whom other users' grants are over needs audit.read"
        })
public final class GrantCommands {
    private final Grants grants;
    private final OperatorShell shell;
    private final SwitchClock clock;

    @Activate
    public GrantCommands(
            @Reference Grants grants,
            @Reference OperatorShell shell,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock) {
        this.grants = grants;
        this.shell = shell;
        this.clock = clock == null ? SwitchClock.SYSTEM : clock;
    }

    public String grant(String holder, String permission, String over, String... terms) {
        GrantTerms wanted = GrantTerms.parse(List.of(terms), clock.now());
        Grant given = shell.await(grants.grant(
                shell.user().identity(),
                shell.identity(holder),
                new Permission(permission),
                IdentityRange.parse(over, shell.network()),
                wanted.until(),
                wanted.reference()));
        return describe(given, true)
                + grants.warningsAbout(given.holder(), given.permission()).stream()
                        .map(warning -> "\nwarning: " + warning)
                        .collect(joining());
    }

    public String revoke(String number) {
        Optional<Grant> revoked = number.matches("[1-9]\\d{0,17}")
                ? shell.await(grants.revoke(shell.user().identity(), Long.parseLong(number)))
                : Optional.empty();
        return report(revoked.stream().toList(), "no grant has the number " + Printable.excerpt(number));
    }

    public String revoke(String holder, String permission) {
        Tsi who = shell.identity(holder);
        Permission what = new Permission(permission);
        return report(
                shell.await(grants.revokeAll(shell.user().identity(), who, what)),
                shell.show(who) + " holds no grant " + what);
    }

    public String grants() {
        List<Grant> all = grants.list();
        return all.isEmpty() ? "no grants" : describe("", all);
    }

    private String report(List<Grant> revoked, String ifNone) {
        if (revoked.isEmpty()) {
            throw new IllegalArgumentException(ifNone);
        }
        return describe("revoked ", revoked);
    }

    /** A grant to listen tells who is listened to, so the targets of others' grants are for those who may read the trail. */
    private String describe(String prefix, List<Grant> some) {
        Optional<Requester> user = shell.hasUser() ? Optional.of(shell.user()) : Optional.empty();
        boolean auditor = user.isPresent()
                && shell.await(grants.permits(user.get(), AuditTrail.READ, IdentityRange.allOf(shell.network())));
        Optional<Tsi> self = user.map(Requester::identity);
        return some.stream()
                .map(grant -> prefix + describe(grant, auditor || self.equals(Optional.of(grant.holder()))))
                .collect(joining("\n"));
    }

    private String describe(Grant grant, boolean withTargets) {
        String reference = withTargets ? grants.referenceOf(grant.id()) : "";
        return "grant " + grant.id() + ": " + shell.show(grant.holder()) + " " + grant.permission() + " over "
                + (withTargets ? grant.over() : "(hidden)")
                + grant.until().map(end -> " until " + end).orElse("")
                + (reference.isEmpty() ? "" : " ref " + Printable.quote(reference))
                + (grant.holdsAt(clock.now()) ? "" : " (expired)");
    }
}
