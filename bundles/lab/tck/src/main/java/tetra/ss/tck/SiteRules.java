package tetra.ss.tck;

import static java.util.Objects.requireNonNull;
import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.MOBILITY;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.HARBOUR;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.TOWN;
import static tetra.ss.tck.Fleet.UNKNOWN;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DStatus;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.identity.Ssi;

/** What Area Selection needs. */
final class SiteRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "SITE-1",
                    "Every site is listed with its position, and each user is at the site where they are registered.",
                    SiteRules::listing,
                    Capability.SITES),
            new Rule(
                    "SITE-2",
                    "A new site is listed by the time that sitesChanged is called for it.",
                    SiteRules::added,
                    Capability.SITES),
            new Rule(
                    "SITE-3",
                    "A user's site is up to date by the time that their move or deregistration is reported.",
                    SiteRules::moved,
                    Capability.SITES,
                    MOBILITY),
            new Rule(
                    "SITE-4",
                    "A group call reaches no member outside its coverage.",
                    SiteRules::coverage,
                    Capability.SITES,
                    CALLS),
            new Rule(
                    "SITE-5",
                    "A member whom the coverage exempts takes part from outside it.",
                    SiteRules::exemption,
                    Capability.SITES,
                    CALLS),
            new Rule(
                    "SITE-6",
                    "A status that names an area is reported, and reaches no member outside its coverage.",
                    SiteRules::status,
                    Capability.SITES,
                    Capability.SHORT_DATA));

    private static final Coverage TOWN_ONLY = Coverage.ofSites(IntStream.of(TOWN.id()));

    private SiteRules() {}

    private static void listing(Trial trial) {
        Sites sites = trial.driver.sites();
        expect("The sites", Set.copyOf(Fleet.SITES), Set.copyOf(sites.all()));
        MEMBERS.forEach(user -> expect(
                "The site of " + user,
                Optional.of(Fleet.siteOf(user).id()),
                sites.siteOf(user).map(Site::id)));
        List.of(GROUP, UNKNOWN).forEach(other -> expect("The site of " + other, Optional.empty(), sites.siteOf(other)));
    }

    private static void added(Trial trial) {
        Sites sites = trial.driver.sites();
        AtomicBoolean listed = new AtomicBoolean();
        trial.core.onChange(() -> listed.set(sites.all().stream().anyMatch(site -> site.id() == 3)));
        trial.observe(() -> trial.driver.addSite(new Site(3, 48.14, 11.58, 3)));
        require(listed.get(), "sitesChanged was not called while the new site was listed");
    }

    private static void moved(Trial trial) {
        Sites sites = trial.driver.sites();
        AtomicReference<Optional<Integer>> seen = new AtomicReference<>(Optional.of(TOWN.id()));
        trial.core.onChange(() -> seen.set(sites.siteOf(DAN).map(Site::id)));
        trial.observe(() -> trial.driver.move(DAN, HARBOUR));
        expect("The site during the report of a move", Optional.of(HARBOUR.id()), requireNonNull(seen.get()));
        trial.observe(() -> trial.driver.power(DAN, false));
        expect("The site during the report of a deregistration", Optional.empty(), requireNonNull(seen.get()));
    }

    private static void coverage(Trial trial) {
        Trial.Connected call = callWithin(trial, TOWN_ONLY);
        call.heard().first(BEN, DSetup.class);
        call.heard().requireSilence(CARA);
        trial.uplink(ANNA, UTxCeased.of(call.onAir())).requireSilence(CARA);
        require(trial.core.last(CEASE).call().coverage().isLimited(), "Later events do not show the coverage");
    }

    private static void exemption(Trial trial) {
        callWithin(trial, TOWN_ONLY.exempting(Set.of(CARA))).heard().first(CARA, DSetup.class);
    }

    private static void status(Trial trial) {
        trial.core.messageCoverage = TOWN_ONLY;
        Hearing heard = trial.uplink(ANNA, UStatus.of(3, new Ssi(GROUP.ssi()), 0x8000));
        expect("The messages reported", List.of(new ShortData(ANNA, GROUP, 3, false)), trial.core.messages);
        heard.first(BEN, DStatus.class);
        heard.requireSilence(CARA);
    }

    private static Trial.Connected callWithin(Trial trial, Coverage coverage) {
        trial.core.at(
                SET_UP,
                event ->
                        GO_ON.change(event.call().toBuilder().coverage(coverage).build()));
        return trial.connect(ANNA, GROUP);
    }
}
