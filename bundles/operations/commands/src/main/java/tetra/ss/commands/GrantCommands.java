package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.IdentityRange;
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
            Shell.USAGE + "=ss:grant HOLDER PERMISSION OVER [UNTIL]; OVER is an identity, a range, all or 901-2-all",
            Shell.USAGE + "=ss:revoke NUMBER | HOLDER PERMISSION; ends at once what the grants allowed",
            Shell.USAGE + "=ss:grants; lists them"
        })
public final class GrantCommands {
    private final Grants grants;
    private final OperatorShell shell;

    @Activate
    public GrantCommands(@Reference Grants grants, @Reference OperatorShell shell) {
        this.grants = grants;
        this.shell = shell;
    }

    public String grant(String holder, String permission, String over) {
        return grant(holder, permission, over, Optional.empty());
    }

    public String grant(String holder, String permission, String over, String until) {
        return grant(holder, permission, over, Optional.of(TimeArguments.parse(until)));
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
        return all.isEmpty() ? "no grants" : all.stream().map(this::describe).collect(joining("\n"));
    }

    private String grant(String holder, String permission, String over, Optional<Instant> until) {
        return describe(shell.await(grants.grant(
                shell.user().identity(),
                shell.identity(holder),
                new Permission(permission),
                IdentityRange.parse(over, shell.network()),
                until)));
    }

    private String report(List<Grant> revoked, String ifNone) {
        if (revoked.isEmpty()) {
            throw new IllegalArgumentException(ifNone);
        }
        return revoked.stream().map(grant -> "revoked " + describe(grant)).collect(joining("\n"));
    }

    private String describe(Grant grant) {
        return "grant " + grant.id() + ": " + shell.show(grant.holder()) + " " + grant.permission() + " over "
                + grant.over() + grant.until().map(end -> " until " + end).orElse("");
    }
}
