package tetra.ss.lab;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;

/** The lab's sites, which a script can add to or move. */
public final class LabSites implements Sites {
    private final Map<Integer, Site> sites;
    private final Mni network;
    private final Air air;

    LabSites(Network network, Air air) {
        this.sites = new ConcurrentSkipListMap<>(network.sites());
        this.network = network.network();
        this.air = air;
    }

    void put(Site site) {
        sites.put(site.id(), site);
    }

    void replaceWith(Map<Integer, Site> next) {
        sites.putAll(next);
        sites.keySet().retainAll(next.keySet());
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
        return air.find(user)
                .filter(radio -> radio.isOn() && radio.serving().equals(network))
                .map(radio -> sites.get(radio.site()));
    }
}
