package tetra.ss.console.view;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.SupplementaryService;

/**
 * The services, every bundle's health with the causes first, and the links to other networks.
 *
 * @param away a sentence for each part that is not running
 * @param linkAway a sentence for each reason why {@code peers} may lack a network
 */
public record ServicesView(
        List<Service> services,
        List<Health.Report> checks,
        List<Peer> peers,
        List<String> away,
        List<String> linkAway) {
    private static final String STOPPED = "stopped";

    /**
     * One service. What cannot be known at present is empty.
     *
     * @param state as core has it
     * @param whyAbsent what keeps it from core, such as "stopped"
     */
    public record Service(
            String name,
            Optional<String> title,
            Status.State state,
            Optional<String> whyAbsent,
            Optional<String> version,
            boolean licensed,
            Optional<Long> licenceDaysLeft,
            Optional<Health.Level> health) {}

    /** Another network. */
    public record Peer(String network, String address, PeerInfo.State state, String detail) {}

    public static ServicesView of(PageRequest request) {
        Contracts contracts = request.contracts();
        Optional<Monitor> core = contracts.find(Monitor.class);
        Optional<Health> health = contracts.find(Health.class);
        List<String> away = new ArrayList<>();
        if (core.isEmpty()) {
            away.add("Core is not running, so no supplementary service is being given.");
        }
        if (contracts.find(Entitlements.class).isEmpty()) {
            away.add("The licence bundle is not running, so nothing is licensed.");
        }
        if (health.isEmpty()) {
            away.add("The health bundle is not running, so no health is known.");
        }
        List<Health.Report> checks = health.map(Health::causesFirst).orElse(List.of());
        List<InstalledBundle> bundles = contracts.bundles();
        return new ServicesView(
                services(contracts, inCharge(bundles, SupplementaryService.class), checks),
                checks,
                core.map(Monitor::peers).orElse(List.of()).stream()
                        .map(peer -> new Peer(peer.network().toString(), peer.address(), peer.state(), peer.detail()))
                        .toList(),
                away,
                linkAway(contracts, inCharge(bundles, IsiLink.class), checks));
    }

    /** Of each provider's versions, returns the latest that is started, or else the latest. */
    private static Collection<InstalledBundle> inCharge(List<InstalledBundle> bundles, Class<?> contract) {
        Map<String, InstalledBundle> byName = new TreeMap<>();
        bundles.stream()
                .filter(bundle -> bundle.provides(contract))
                .sorted(Comparator.comparing(InstalledBundle::state))
                .forEach(bundle -> byName.putIfAbsent(bundle.symbolicName(), bundle));
        return byName.values();
    }

    /** Core knows no service that has not run since core started, so the bundles complete its list. */
    private static List<Service> services(
            Contracts contracts, Collection<InstalledBundle> bundles, List<Health.Report> checks) {
        Optional<Monitor> core = contracts.find(Monitor.class);
        Optional<Entitlements> licences = contracts.find(Entitlements.class);
        Map<String, ServiceInfo> known = new TreeMap<>();
        core.map(Monitor::services).orElse(List.of()).forEach(service -> known.put(service.name(), service));
        Map<String, InstalledBundle> byService = new HashMap<>();
        bundles.forEach(bundle -> byService.put(bundle.lastName(), bundle));
        // A vendor's bundle may have any name, and so be that of a service which seems to have none.
        boolean allNamed = known.keySet().containsAll(byService.keySet());
        bundles.stream()
                .filter(bundle -> core.isEmpty() || bundle.state() != InstalledBundle.State.STARTED)
                .forEach(bundle -> known.putIfAbsent(
                        bundle.lastName(),
                        new ServiceInfo(
                                bundle.lastName(), Status.State.ABSENT, Optional.empty(), OptionalLong.empty())));

        List<Service> services = new ArrayList<>();
        known.forEach((name, service) -> {
            Optional<InstalledBundle> bundle = Optional.ofNullable(byService.get(name));
            String check = bundle.map(InstalledBundle::check).orElse(Health.TAG + " " + name);
            String why = bundle.map(installed -> whyAbsent(installed, core.isPresent()))
                    .orElse(allNamed ? "not installed" : "not running");
            services.add(new Service(
                    name,
                    bundle.flatMap(InstalledBundle::title),
                    service.state(),
                    Optional.of(why)
                            .filter(unused -> service.state() == Status.State.ABSENT
                                    || (service.state() == Status.State.AWAY && why.equals(STOPPED))),
                    service.version().or(() -> bundle.map(InstalledBundle::version)),
                    licences.filter(entitlements -> allows(entitlements, name)).isPresent(),
                    service.licenceDaysLeft().stream().boxed().findFirst(),
                    levelOf(check, checks)));
        });
        return services;
    }

    private static Optional<Health.Level> levelOf(String check, List<Health.Report> checks) {
        return checks.stream()
                .filter(report -> report.check().equals(check))
                .map(Health.Report::level)
                .findFirst();
    }

    private static String whyAbsent(InstalledBundle bundle, boolean coreRuns) {
        return switch (bundle.state()) {
            case STARTED -> coreRuns ? "not ready" : "waits for core";
            case STOPPED -> STOPPED;
            case UNRESOLVED -> "not resolved";
        };
    }

    private static List<String> linkAway(
            Contracts contracts, Collection<InstalledBundle> links, List<Health.Report> checks) {
        boolean noLink = contracts.find(IsiLink.class).isEmpty();
        if (contracts.find(Monitor.class).isEmpty()) {
            return List.of("No other network can be reached while core is not running.");
        }
        return links.stream()
                .filter(link -> link.state() != InstalledBundle.State.STARTED
                        || (noLink && levelOf(link.check(), checks).equals(Optional.of(Health.Level.CRITICAL))))
                .map(link -> "The link's bundle " + link.symbolicName() + " is " + whyAbsent(link, true)
                        + ", so its networks cannot be reached.")
                .toList();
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
