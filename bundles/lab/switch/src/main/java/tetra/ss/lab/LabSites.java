package tetra.ss.lab;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;
import tetra.ss.lab.radio.Radio;

/** The lab's sites, which a script can add to or move. */
public final class LabSites implements Sites {
    private final Map<Integer, Site> sites;
    private final Air air;

    LabSites(Network network, Air air) {
        this.sites = new ConcurrentSkipListMap<>(network.sites());
        this.air = air;
    }

    void put(Site site) {
        sites.put(site.id(), site);
    }

    boolean has(int id) {
        return sites.containsKey(id);
    }

    @Override
    public List<Site> all() {
        return List.copyOf(sites.values());
    }

    @Override
    public Optional<Site> siteOf(Tsi user) {
        return air.find(user).filter(Radio::isOn).map(radio -> sites.get(radio.site()));
    }
}
