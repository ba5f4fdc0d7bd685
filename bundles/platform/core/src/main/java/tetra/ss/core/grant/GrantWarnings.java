package tetra.ss.core.grant;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.identity.Tsi;

/** Finds what looks like a slip in a grant. It is never refused, since its service or its holder may come later. */
public final class GrantWarnings {
    private static final Set<Permission> OF_THE_PLATFORM = Set.of(
            AuditTrail.READ,
            AuditTrail.MANAGE,
            new Permission("store.backup"),
            new Permission("store.restore"),
            new Permission("grant.manage"),
            new Permission("remote.tokens"));

    private final Directory directory;
    private final Supplier<List<Descriptor>> installed;

    public GrantWarnings(Directory directory, Supplier<List<Descriptor>> installed) {
        this.directory = directory;
        this.installed = installed;
    }

    List<String> about(Tsi holder, Permission permission) {
        return Stream.concat(about(permission).stream(), about(holder).stream()).toList();
    }

    private Optional<String> about(Permission permission) {
        List<Descriptor> services = installed.get();
        String owner = ownerOf(permission);
        List<Permission> known = Stream.concat(
                        OF_THE_PLATFORM.stream(), services.stream().flatMap(service -> service.permissions().stream()))
                .toList();
        boolean undeclared = services.stream()
                .anyMatch(service ->
                        service.name().equals(owner) && service.permissions().isEmpty());
        if (undeclared || known.contains(permission)) {
            return Optional.empty();
        }
        String similar = known.stream()
                .filter(other -> ownerOf(other).equals(owner))
                .map(Permission::name)
                .sorted()
                .collect(joining(", "));
        return Optional.of("no installed service knows the permission " + permission
                + (similar.isEmpty() ? "" : " (known: " + similar + ")"));
    }

    /** Only its own network knows whether a foreign user exists. */
    private Optional<String> about(Tsi holder) {
        return directory.kindOf(holder) == Directory.Kind.UNKNOWN
                        && holder.mni().equals(directory.network())
                ? Optional.of("the switch knows no user or group " + holder)
                : Optional.empty();
    }

    private static String ownerOf(Permission permission) {
        return permission.name().substring(0, permission.name().indexOf('.'));
    }
}
