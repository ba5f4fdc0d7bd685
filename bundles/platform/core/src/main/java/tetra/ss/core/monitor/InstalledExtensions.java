package tetra.ss.core.monitor;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.ss.PduLayouts;

/** What the bundles offer that core itself has no use for: versions, layouts and link states. Thread-safe. */
public final class InstalledExtensions {
    private record Release(SupplementaryService service, String name, String version) {}

    /** Each list has the latest first, which is the one in charge. */
    private final List<Release> releases = new CopyOnWriteArrayList<>();

    private final List<PduLayouts> layouts = new CopyOnWriteArrayList<>();
    private final List<IsiLink> links = new CopyOnWriteArrayList<>();

    public synchronized void add(SupplementaryService service, String name, String version) {
        if (releases.stream().noneMatch(release -> release.service() == service)) {
            releases.add(0, new Release(service, name, version));
        }
    }

    public void add(PduLayouts described) {
        layouts.add(0, described);
    }

    public void add(IsiLink link) {
        links.add(0, link);
    }

    public void remove(SupplementaryService service) {
        releases.removeIf(release -> release.service() == service);
    }

    public void remove(PduLayouts described) {
        layouts.remove(described);
    }

    public void remove(IsiLink link) {
        links.remove(link);
    }

    Optional<String> versionOf(String name) {
        return releases.stream()
                .filter(release -> release.name().equals(name))
                .findFirst()
                .map(Release::version)
                .filter(version -> !version.isEmpty());
    }

    List<PduLayouts> layouts() {
        return List.copyOf(layouts);
    }

    List<PeerInfo> peers() {
        Map<Integer, PeerInfo> byNetwork = new TreeMap<>();
        links.forEach(link -> link.peers()
                .forEach(peer -> byNetwork.putIfAbsent(peer.network().packed(), peer)));
        return List.copyOf(byNetwork.values());
    }
}
