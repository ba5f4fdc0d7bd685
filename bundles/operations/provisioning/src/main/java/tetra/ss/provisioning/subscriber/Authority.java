package tetra.ss.provisioning.subscriber;

import java.util.HashMap;
import java.util.Map;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.provisioning.CredentialSource.Credential;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.provisioning.rows.Stages;

/** What one user may see and remove, during one request. */
final class Authority {
    private record Question(Permission permission, IdentityRange over) {}

    private final Grants grants;
    private final Requester user;
    private final Mni home;
    private final Map<Question, Boolean> answers = new HashMap<>();

    Authority(Grants grants, Requester user, Mni home) {
        this.grants = grants;
        this.user = user;
        this.home = home;
    }

    static IdentityRange alone(Tsi party) {
        return new IdentityRange(party.mni(), party.ssi(), party.ssi());
    }

    static Permission managing(String service) {
        return new Permission(service + ".manage");
    }

    Tsi identity() {
        return user.identity();
    }

    boolean manages(String service, Tsi party) {
        return holds(managing(service), party);
    }

    boolean isAuditor() {
        return holds(AuditTrail.READ, IdentityRange.allOf(home));
    }

    /** A grant to listen does not give away the watches of others. */
    boolean isOwn(Access watch) {
        return (watch.listener().equals(identity()) || watch.asker().identity().equals(identity())) && mayEnd(watch);
    }

    boolean sees(Access watch) {
        return isAuditor() || isOwn(watch);
    }

    boolean mayEnd(Access watch) {
        return holds(watch.permission(), watch.target());
    }

    /** A grant to listen says who may be heard. */
    boolean sees(Grant grant) {
        return isAuditor() || grant.holder().equals(identity());
    }

    /** Nobody takes away more than they have, or revoking would be a way to end watches without a grant. */
    boolean mayRevoke(Grant grant) {
        return holds(grant.permission(), grant.over()) || holds(Backups.RESTORE, IdentityRange.allOf(home));
    }

    boolean mayRevoke(Credential credential) {
        Tsi owner = credential.holding().owner();
        return owner.equals(identity())
                || holds(credential.revocation().permission(), owner)
                || holds(Backups.RESTORE, IdentityRange.allOf(home));
    }

    /** The whole network first, which spares a question to core for each of many parties. */
    private boolean holds(Permission permission, Tsi party) {
        return holds(permission, IdentityRange.allOf(party.mni())) || holds(permission, alone(party));
    }

    private boolean holds(Permission permission, IdentityRange over) {
        return answers.computeIfAbsent(
                new Question(permission, over), unused -> Stages.await(grants.permits(user, permission, over)));
    }
}
