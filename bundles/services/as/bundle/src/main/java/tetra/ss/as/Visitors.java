package tetra.ss.as;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.as.pdu.Assign;
import tetra.ss.as.pdu.ProfileElement;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** The definitions that go with a migrating user. A visitor's are kept like those of a user at home. */
final class Visitors {
    private final ServiceContext context;
    private final Directory directory;
    private final Mni network;
    private final Definitions definitions;
    private final AreaSiteCache cache;

    Visitors(ServiceContext context, Definitions definitions, AreaSiteCache cache) {
        this.context = context;
        directory = context.directory();
        network = directory.network();
        this.definitions = definitions;
        this.cache = cache;
    }

    /** Only a user's or a group's home assigns its areas. A visitor's home also relays those of their groups. */
    ForRadio.Passage passageOf(ForRadio arrived) {
        if (arrived.pdu().pduType() != AsPduType.ASSIGN.code()) {
            return ForRadio.Passage.IF_ASKED;
        }
        Tsi recipient = arrived.recipient();
        boolean theirs = Assign.read(AsPduType.ASSIGN.body(arrived.pdu()))
                .party()
                .resolve(network)
                .filter(party -> party.equals(recipient) || directory.isMember(recipient, party))
                .filter(party ->
                        party.mni().equals(arrived.peer()) || recipient.mni().equals(arrived.peer()))
                .isPresent();
        return theirs ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    Optional<Bits> export(Tsi user) {
        Map<Integer, Definition> travelling = new TreeMap<>();
        numbers()
                .forEach(number -> definitions
                        .head(user, number)
                        .flatMap(head ->
                                definitions.areaIfShort(head).map(area -> new Definition(area, head.importantUsers())))
                        .filter(Visitors::meansTheSameAbroad)
                        .ifPresent(definition -> travelling.put(number, withSitesInFull(definition))));
        return travelling.isEmpty() ? Optional.empty() : Optional.of(new ProfileElement(travelling).encode());
    }

    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        Map<Integer, Definition> given =
                profile.map(bits -> ProfileElement.decode(bits).definitions()).orElse(Map.of());
        Map<Integer, Definition> taken = new TreeMap<>();
        List<Shape> toResolve = new ArrayList<>();
        List<Change> changes = new ArrayList<>();
        numbers().forEach(number -> {
            Definition definition = given.get(number);
            if (definition != null && meansTheSameAbroad(definition)) {
                Shape shape = Shape.of(definition.area());
                taken.put(number, definition);
                changes.addAll(definitions.defining(visitor, number, definition, shape));
                if (Shape.isOwnedBy(definition.area())) {
                    toResolve.add(shape);
                }
            } else if (definitions.head(visitor, number).isPresent()) {
                changes.addAll(definitions.deleting(visitor, number));
            }
        });
        AreaSiteCache.Batch batch = cache.new Batch();
        return Slices.supply(context, toResolve.isEmpty(), () -> {
                    toResolve.forEach(batch::add);
                    return changes;
                })
                .thenCompose(resolved -> cache.commit(batch, resolved))
                .thenApply(stored -> profile.map(unused -> new ProfileElement(taken).encode()));
    }

    private Definition withSitesInFull(Definition definition) {
        if (!(definition.area() instanceof Area.SiteList list)) {
            return definition;
        }
        List<SiteId> sites = list.sites().stream()
                .map(site -> new SiteId(Optional.of(site.network().orElse(network)), site.number()))
                .toList();
        return new Definition(new Area.SiteList(sites), definition.importantUsers());
    }

    private static boolean meansTheSameAbroad(Definition definition) {
        return !(definition.area() instanceof Area.Named) && definition.area() != Area.Implicit.HOME_NETWORK;
    }

    private static IntStream numbers() {
        return IntStream.rangeClosed(1, AreaSelection.HIGHEST_NUMBER)
                .filter(number -> number != AreaSelection.WHOLE_NETWORK);
    }
}
