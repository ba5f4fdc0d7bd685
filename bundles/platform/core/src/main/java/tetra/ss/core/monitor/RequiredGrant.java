package tetra.ss.core.monitor;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/** A grant that a viewer must hold: one that covers the whole range. */
record RequiredGrant(Permission permission, IdentityRange over) {
    static RequiredGrant of(Permission permission, Tsi target) {
        return new RequiredGrant(permission, new IdentityRange(target.mni(), target.ssi(), target.ssi()));
    }

    /** Returns what it takes to learn of a session, whatever role it gives. */
    static RequiredGrant of(Access access) {
        String permission = access.permission().name();
        return of(listen(permission.substring(0, permission.indexOf('.'))), access.target());
    }

    static Permission listen(String service) {
        return new Permission(service + ".listen");
    }

    static List<RequiredGrant> both(List<RequiredGrant> some, List<RequiredGrant> more) {
        return more.isEmpty()
                ? some
                : Stream.concat(some.stream(), more.stream()).toList();
    }
}
