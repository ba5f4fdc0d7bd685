package tetra.ss.core.command;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceRegistry;

/** Lets a command through that joins people to each other: check, record, and check again. */
public final class RecordedCommands {
    private final GrantManager grants;
    private final AuditWriter audit;
    private final ServiceRegistry registry;

    public RecordedCommands(GrantManager grants, AuditWriter audit, ServiceRegistry registry) {
        this.grants = grants;
        this.audit = audit;
        this.registry = registry;
    }

    /**
     * What a user asks for.
     *
     * @param holder the user or group that others are joined to
     * @param concerned everyone whom the records are filed under
     */
    record Act(Requester asker, Permission permission, Tsi holder, List<Tsi> concerned, String detail) {
        private List<AuditEvent> events(AuditEvent.Kind kind, String remark) {
            return IdentityRange.covering(concerned.stream().distinct().toList()).stream()
                    .map(run -> new AuditEvent(kind, permission, asker.identity(), holder, run, detail + remark))
                    .toList();
        }
    }

    /** Carries on with DONE once the act is on record and the check still gives DONE, and otherwise with the reason. */
    void authorize(Act act, Supplier<CommandResult> check, Consumer<CommandResult> then) {
        CommandResult early = check.get();
        if (early != CommandResult.DONE) {
            then.accept(refuse(act, early));
            return;
        }
        audit.commit(act.events(AuditEvent.Kind.DONE, " ordered"), List.of(), written -> {
            // The disk took a while, and the grant or the call may have gone meanwhile.
            CommandResult late = written ? check.get() : CommandResult.FAILED;
            then.accept(late == CommandResult.DONE ? late : refuse(act, late));
        });
    }

    /** Records that an act came to nothing. */
    CommandResult refuse(Act act, CommandResult why) {
        String words = why.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        act.events(AuditEvent.Kind.REFUSED, ": " + words).forEach(audit::note);
        return why;
    }

    /** Tells whether the asker is authenticated, and holds the permission over each party that is not exempt. */
    boolean isGranted(Act act, Predicate<Tsi> exempt) {
        Tsi asker = act.asker().identity();
        return grants.isAuthenticated(act.asker())
                && act.concerned().stream()
                        .allMatch(party -> exempt.test(party) || grants.holds(asker, act.permission(), party));
    }

    /** Tells whether a group may be made a listener, so that a new member would hear what nobody granted them. */
    boolean mayListen(Tsi group) {
        Stream<Permission> declared = registry.slots().stream()
                .filter(slot -> slot.has(Descriptor.Trait.CONFIDENTIAL))
                .flatMap(slot -> Stream.concat(
                        Stream.of(new Permission(slot.name() + ".listen")),
                        slot.descriptor().orElseThrow().permissions().stream()));
        return Stream.concat(AbsentServiceRules.LISTENING_PERMISSIONS.stream(), declared)
                .anyMatch(permission -> grants.holdsAny(group, permission));
    }
}
