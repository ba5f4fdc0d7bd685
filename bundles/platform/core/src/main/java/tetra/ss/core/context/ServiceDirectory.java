package tetra.ss.core.context;

import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.registry.ServiceRegistry;

/** The switch's directory as services see it: with the short numbers of the SNA service ahead of the switch's own. */
public final class ServiceDirectory implements Directory {
    private final Directory host;
    private final ServiceRegistry registry;

    public ServiceDirectory(Directory host, ServiceRegistry registry) {
        this.host = host;
        this.registry = registry;
    }

    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return registry.slots().stream()
                .filter(slot -> slot.descriptor()
                                .filter(known -> known.type().equals(SsType.SNA))
                                .isPresent()
                        && registry.isLicensed(slot))
                .flatMap(slot -> slot.shortNumber(user, number).stream())
                .findFirst()
                .or(() -> host.shortNumber(user, number));
    }

    @Override
    public Mni network() {
        return host.network();
    }

    @Override
    public Kind kindOf(Tsi identity) {
        return host.kindOf(identity);
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return host.isMember(user, group);
    }

    @Override
    public Optional<Set<Tsi>> groupsOf(Tsi user) {
        return host.groupsOf(user);
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return host.subscribes(identity, service, traffic);
    }

    @Override
    public Optional<Party.Presentation> presentationOf(Tsi user) {
        return host.presentationOf(user);
    }

    @Override
    public Mni servingNetwork(Tsi identity) {
        return host.servingNetwork(identity);
    }

    @Override
    public Set<Mni> attachedIn(Tsi group) {
        return host.attachedIn(group);
    }

    @Override
    public boolean isReachable(Tsi user) {
        return host.isReachable(user);
    }

    @Override
    public boolean isAbroad(Tsi identity) {
        return host.isAbroad(identity);
    }

    @Override
    public Mni farEnd(Call call, Tsi user) {
        return host.farEnd(call, user);
    }

    @Override
    public Mni controller(Call call) {
        return host.controller(call);
    }

    @Override
    public Address addressFor(Tsi recipient, Tsi named) {
        return host.addressFor(recipient, named);
    }
}
