package tetra.ss.lab.call;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.lab.network.Network;

/** The subscribers of all the lab's networks, which share their call control. Thread-safe. */
final class Subscribers {
    private final List<Network> networks;

    Subscribers(List<Network> networks) {
        this.networks = List.copyOf(networks);
    }

    /** Returns the first network. */
    Mni network() {
        return networks.get(0).network();
    }

    Directory.Kind kindOf(Tsi identity) {
        return homeOf(identity).kindOf(identity);
    }

    boolean isMember(Tsi user, Tsi group) {
        return homeOf(group).isMember(user, group);
    }

    Set<Tsi> usersOf(Tsi identity) {
        return homeOf(identity).usersOf(identity);
    }

    Set<Tsi> groupsOf(Tsi user) {
        return networks.stream()
                .flatMap(network -> network.groupsOf(user).orElseThrow().stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return homeOf(identity).subscribes(identity, service, traffic);
    }

    Optional<Tsi> shortNumber(Tsi user, int number) {
        return homeOf(user).shortNumber(user, number);
    }

    /** Any network will say that it does not know a stranger. */
    private Network homeOf(Tsi identity) {
        for (Network network : networks) {
            if (network.network().equals(identity.mni())) {
                return network;
            }
        }
        return networks.get(0);
    }
}
