package tetra.ss.console.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;

/**
 * The services, every bundle's health, and the links to other networks.
 *
 * @param away a sentence for each part that is not running
 */
public record ServicesView(List<Service> services, List<Health.Report> checks, List<Peer> peers, List<String> away) {
    /** One service. What cannot be known at present is empty. */
    public record Service(
            String name,
            Optional<String> title,
            Status.State state,
            Optional<String> version,
            boolean licensed,
            Optional<Long> licenceDaysLeft,
            Optional<Health.Level> health) {}

    /** Another network. */
    public record Peer(String network, String address, PeerInfo.State state, String detail) {}

    public static ServicesView of(PageRequest request) {
        Optional<Monitor> core = request.contracts().find(Monitor.class);
        Optional<Entitlements> licences = request.contracts().find(Entitlements.class);
        Optional<Health> health = request.contracts().find(Health.class);
        List<String> away = new ArrayList<>();
        if (core.isEmpty()) {
            away.add("Core is not running, so no supplementary service is being given.");
        }
        if (licences.isEmpty()) {
            away.add("The licence bundle is not running, so nothing is licensed.");
        }
        if (health.isEmpty()) {
            away.add("The health bundle is not running, so no health is known.");
        }
        List<Health.Report> checks = health.map(Health::check).orElse(List.of()).stream()
                .sorted(Comparator.comparing(Health.Report::level).reversed())
                .toList();
        return new ServicesView(
                core.map(Monitor::services).orElse(List.of()).stream()
                        .map(service -> describe(service, titleOf(service, request), licences, checks))
                        .toList(),
                checks,
                core.map(Monitor::peers).orElse(List.of()).stream()
                        .map(peer -> new Peer(peer.network().toString(), peer.address(), peer.state(), peer.detail()))
                        .toList(),
                away);
    }

    private static Service describe(
            ServiceInfo service, Optional<String> title, Optional<Entitlements> licences, List<Health.Report> checks) {
        return new Service(
                service.name(),
                title,
                service.state(),
                service.version(),
                licences.filter(entitlements -> allows(entitlements, service.name()))
                        .isPresent(),
                service.licenceDaysLeft().stream().boxed().findFirst(),
                checks.stream()
                        .filter(report -> report.check().equals(Health.TAG + " " + service.name()))
                        .map(Health.Report::level)
                        .findFirst());
    }

    /** A service's bundle is described by its full name, and then its standard in brackets. */
    private static Optional<String> titleOf(ServiceInfo service, PageRequest request) {
        return request.contracts()
                .descriptionOf("tetra.ss." + service.name())
                .map(text -> text.replaceFirst(" \\(.*", ""));
    }

    /** As for core, entitlements that throw allow nothing. */
    private static boolean allows(Entitlements entitlements, String feature) {
        try {
            return entitlements.allows(feature);
        } catch (RuntimeException | LinkageError e) {
            return false;
        }
    }
}
