package tetra.ss.as;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.AreaFinder.Found;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.pdu.AirArea;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;

/**
 * An area in a call that crosses networks. The controlling network selects it, and each other one applies it to its own
 * sites. The number goes in the ISI set-up (EN 300 392-3-13, 6.6.3); sending the area in INVOKE EXT is our own reading.
 */
final class OtherNetworks {
    static final Coverage NOWHERE = Coverage.ofSites(IntStream.empty());

    private final ServiceContext context;
    private final Directory directory;
    private final Mni home;
    private final AreaFinder finder;
    private final Supplier<Settings> settings;

    OtherNetworks(Kit kit, AreaFinder finder, Supplier<Settings> settings) {
        context = kit.context();
        directory = context.directory();
        home = directory.network();
        this.finder = finder;
        this.settings = settings;
    }

    /** In the originating network: passes the invocation on to the group's home (EN 300 392-3-3, 4.4.13). */
    Decision passOn(Call call, Mni controller, Invocation asked, int number) {
        asked.area().ifPresent(area -> send(call, controller, number, area, asked.inhibition()));
        return number == call.areaSelection()
                ? Decision.GO_ON
                : Decision.GO_ON.change(call.toBuilder().areaSelection(number).build());
    }

    /** In the controlling network: tells each other network of the call that the area may reach, if it can be told. */
    Coverage extend(Call call, Coverage coverage, Found found, int number, boolean inhibition) {
        Tsi called = call.called().identity();
        if (!settings.get().provisionalPdus() || coverage.exempt().contains(called)) {
            return coverage;
        }
        Set<Mni> networks =
                call.isGroupCall() ? directory.attachedIn(called) : Set.of(directory.servingNetwork(called));
        if (networks.size() == 1 && networks.contains(home)) {
            return coverage;
        }
        Set<Mni> told = new HashSet<>();
        for (Mni other : networks) {
            Optional.of(other)
                    .filter(network -> !network.equals(home))
                    .flatMap(network -> found.area().get().flatMap(area -> partIn(network, area)))
                    .map(area -> AirArea.of(area, settings.get().lineMetres()))
                    // A group's definitions are wherever the group is attached.
                    .filter(area -> found.ofGroup() || !area.equals(AirArea.DEFINED_BY_SWMI))
                    .ifPresent(area -> {
                        send(call, other, number, area, inhibition);
                        told.add(other);
                    });
        }
        return told.isEmpty() ? coverage : coverage.extendingTo(told);
    }

    /** In a participating or terminating network: returns the call with this network's coverage, if it has an area. */
    Optional<Call> limitHere(Call call, Optional<Invocation> received) {
        boolean named = call.isGroupCall() && call.areaSelection() != 0;
        if ((received.isEmpty() && !named) || directory.controller(call).equals(home)) {
            return Optional.empty();
        }
        Settings now = settings.get();
        Tsi caller = call.caller().identity();
        Tsi called = call.called().identity();
        Optional<Invocation> told = received.filter(asked -> asked.from().equals(directory.controller(call)));
        int number = told.map(Invocation::number).orElse(call.areaSelection());
        AreaFinder.Outcome outcome = told.flatMap(asked -> asked.ownArea(now))
                .map(area -> finder.byArea(
                        caller, area, call.isGroupCall() ? finder.importantUsers(called, number) : Set.of()))
                .orElseGet(() -> call.isGroupCall()
                        ? finder.ofGroup(caller, called, number)
                        : AreaFinder.Failure.AREA_NOT_DEFINED);
        if (told.isEmpty() && outcome == AreaFinder.Failure.AREA_NOT_DEFINED) {
            return Optional.empty();
        }
        // Whether the caller may take part is the controlling network's decision.
        Coverage coverage = outcome instanceof Found found
                ? found.inhibited(
                        caller,
                        true,
                        now.inhibitForImportantUsers()
                                && told.map(Invocation::inhibition).orElse(true))
                : NOWHERE.exempting(Set.of(caller));
        return Optional.of(call.toBuilder().coverage(coverage).build());
    }

    private void send(Call call, Mni network, int number, AirArea area, boolean inhibition) {
        context.signal(Signal.inCall(
                call.id(),
                network,
                AsLayouts.INVOKE_EXT.encode(new AsLayouts.Invoke(number, Optional.of(area), inhibition))));
    }

    /** Returns an area as another network sees it; nothing if it has no part there. */
    private static Optional<Area> partIn(Mni network, Area area) {
        if (area instanceof Area.SiteList list) {
            int[] theirs = list.sites().stream()
                    .filter(site -> site.network().equals(Optional.of(network)))
                    .mapToInt(SiteId::number)
                    .toArray();
            return theirs.length == 0 ? Optional.empty() : Optional.of(Area.SiteList.of(theirs));
        }
        return Optional.of(area).filter(Shape::isOwnedBy);
    }
}
