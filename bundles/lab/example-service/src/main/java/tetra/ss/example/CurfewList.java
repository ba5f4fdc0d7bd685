package tetra.ss.example;

import java.util.List;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.StateFormats;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/** Who is under curfew. Core keeps the table, so any version of the bundle can carry on with it. */
@StateFormats(owner = "curfew", reads = CurfewList.FORMAT, writes = CurfewList.FORMAT)
final class CurfewList {
    static final byte FORMAT = 1;
    static final String TABLE = "users";

    private static final Permission MANAGE = new Permission("curfew.manage");

    private final ServiceContext context;
    private final Table users;

    CurfewList(ServiceContext context) {
        this.context = context;
        users = context.table(TABLE);
    }

    boolean contains(Tsi user) {
        return users.get(user.packed()).isPresent();
    }

    /** Completes when the change is on disk. PDU and shell command both end here, on core's thread. */
    CompletionStage<Void> set(Requester by, Tsi user, boolean imposed) {
        if (!context.permits(by, MANAGE, user)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + MANAGE + " over " + user);
        }
        if (imposed && context.directory().kindOf(user) != Directory.Kind.USER) {
            throw new RefusedException(Refusal.INVALID, user + " is not a user");
        }
        return context.commit(
                List.of(imposed ? users.put(user.packed(), new byte[] {FORMAT}) : users.remove(user.packed())));
    }
}
