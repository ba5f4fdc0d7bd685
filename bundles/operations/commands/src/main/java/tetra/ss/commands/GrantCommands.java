package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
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
        return grant(holder, permission, over, Optional.of(Moments.parse(until)));
    }

    public String revoke(String number) {
        return revokeAll(
                grant -> Long.toString(grant.id()).equals(number),
                "no grant has the number " + Printable.excerpt(number));
    }

    public String revoke(String holder, String permission) {
        Tsi who = shell.identity(holder);
        Permission what = new Permission(permission);
        return revokeAll(
                grant -> grant.holder().equals(who) && grant.permission().equals(what),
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

    private String revokeAll(Predicate<Grant> meant, String ifNone) {
        Tsi by = shell.user().identity();
        // All are set going before any is awaited, so that one that fails leaves none of the others in force.
        List<CompletionStage<Optional<Grant>>> revoked = grants.list().stream()
                .filter(meant)
                .map(grant -> grants.revoke(by, grant.id()))
                .toList();
        if (revoked.isEmpty()) {
            throw new IllegalArgumentException(ifNone);
        }
        return revoked.stream()
                .flatMap(pending -> shell.await(pending).stream())
                .map(grant -> "revoked " + describe(grant))
                .collect(joining("\n"));
    }

    private String describe(Grant grant) {
        return "grant " + grant.id() + ": " + shell.show(grant.holder()) + " " + grant.permission() + " over "
                + grant.over() + grant.until().map(end -> " until " + end).orElse("");
    }
}
