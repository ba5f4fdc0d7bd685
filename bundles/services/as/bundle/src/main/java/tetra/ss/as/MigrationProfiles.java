package tetra.ss.as;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Formats;
import tetra.ss.as.store.Keys;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;

/**
 * The definitions that go with a migrating user, and with a group to where it is attached (5.6.1). They are kept there
 * like those of the network's own. The layout is provisional.
 */
final class MigrationProfiles {
    /** About 70 long lists, or all 254 numbers as circles. */
    private static final int MAX_BYTES = 64_000;

    private record Entry(int number, Definition definition) {}

    /** An area goes as it is stored, so that it keeps its precision. */
    private static final Element<Area> AREA =
            new Element<>("area", in -> read(in.sized("area", Short.SIZE).toBytes()), (out, area) -> {
                byte[] bytes = Formats.AREA.write(area);
                out.sized(Bits.ofBytes(bytes, Byte.SIZE * bytes.length), Short.SIZE);
            });

    private static final Element<Tsi> USER =
            Elements.identity("important_user").map(MigrationProfiles::inFull, user -> user);

    private static final Element<Entry> ENTRY = Element.of(
            "definition",
            f -> new Entry(
                    f.type1(Elements.uint("number", Byte.SIZE), Entry::number),
                    new Definition(
                            f.type1(AREA, entry -> entry.definition().area()),
                            Set.copyOf(f.type1(
                                    counted("important_users", USER),
                                    entry -> List.copyOf(entry.definition().importantUsers()))))));

    /** The acknowledgement has the same layout. Release 0.1.0 takes the first field for a count, and so adopts nothing. */
    private static final Element<List<Entry>> PROFILE = AsLayouts.profile(f -> {
        f.type1(Elements.constant("reserved", Byte.SIZE, 0), entries -> Empty.VALUE);
        return f.type1(counted("definitions", ENTRY), entries -> entries);
    });

    private final ServiceContext context;
    private final Definitions definitions;
    private final AreaSiteCache cache;

    MigrationProfiles(ServiceContext context, Definitions definitions, AreaSiteCache cache) {
        this.context = context;
        this.definitions = definitions;
        this.cache = cache;
    }

    /** The lower numbers come first, as far as there is room. */
    Optional<Bits> export(Tsi party) {
        List<Entry> entries = new ArrayList<>();
        int bytes = 0;
        for (int number : definitions.numbersOf(party)) {
            long key = Keys.of(party, number);
            Optional<Area> area = definitions.areaIfShort(key).filter(MigrationProfiles::meansTheSameAbroad);
            if (area.isPresent() && bytes < MAX_BYTES) {
                Definition definition = new Definition(withSitesInFull(area.get()), definitions.importantUsers(key));
                bytes += Formats.AREA.write(definition.area()).length
                        + Long.BYTES * definition.importantUsers().size();
                entries.add(new Entry(number, definition));
            }
        }
        return entries.isEmpty() ? Optional.empty() : Optional.of(PROFILE.encode(entries));
    }

    CompletionStage<Optional<Bits>> adopt(Tsi party, Optional<Bits> profile) {
        AreaSiteCache.Batch batch = cache.new Batch();
        List<Change> changes = new ArrayList<>();
        return Slices.supply(context, profile.isEmpty(), () -> {
                    Map<Integer, Entry> taken = new TreeMap<>();
                    profile.map(PROFILE::decode).orElse(List.of()).stream()
                            .filter(entry -> entry.number() != 0
                                    && entry.number() != AreaSelection.WHOLE_NETWORK
                                    && meansTheSameAbroad(entry.definition().area()))
                            .forEach(entry -> taken.put(entry.number(), entry));
                    definitions.numbersOf(party).stream()
                            .filter(number -> !taken.containsKey(number))
                            .forEach(number -> changes.addAll(definitions.deleting(Keys.of(party, number))));
                    for (Entry entry : taken.values()) {
                        Shape shape = Shape.of(entry.definition().area());
                        if (Shape.isOwnedBy(entry.definition().area())) {
                            batch.add(shape);
                        }
                        changes.addAll(definitions.defining(Keys.of(party, entry.number()), entry.definition(), shape));
                    }
                    return profile.map(given -> PROFILE.encode(List.copyOf(taken.values())));
                })
                .thenCompose(acknowledgement -> cache.commit(batch, changes).thenApply(stored -> acknowledgement));
    }

    private Area withSitesInFull(Area area) {
        Mni home = context.directory().network();
        return area instanceof Area.SiteList list
                ? new Area.SiteList(list.sites().stream()
                        .map(site -> new SiteId(Optional.of(site.network().orElse(home)), site.number()))
                        .toList())
                : area;
    }

    private static boolean meansTheSameAbroad(Area area) {
        return !(area instanceof Area.Named) && area != Area.Implicit.HOME_NETWORK;
    }

    /** Damage is the other network's fault, and not the store's. */
    private static Area read(byte[] bytes) {
        try {
            return Formats.AREA.read("a profile", bytes);
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static Tsi inFull(Address user) {
        if (user instanceof Tsi full) {
            return full;
        }
        throw new IllegalArgumentException("an important user lacks a network");
    }

    private static <T> Element<List<T>> counted(String name, Element<T> item) {
        return Element.of(
                name,
                f -> f.type1(
                        Elements.list(name, f.type1(Elements.uint("count", Byte.SIZE), List::size), item),
                        items -> items));
    }
}
