package tetra.ss.sna;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.host.Directory;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.pdu.SnaElements;
import tetra.ss.sna.pdu.SnaElements.Target;

/** Each user's and group's short numbers, lowest first. Readable from any thread. */
@StateFormats(owner = "sna", reads = 1, writes = 1)
final class ShortNumberTable {
    private static final Element<Entry> ENTRY = Element.of(
            "entry",
            f -> entryOf(
                    f.type1(SnaElements.NUMBER, Entry::number),
                    f.type1(SnaElements.TARGET, entry -> Optional.of(targetOf(entry, entry.to())))
                            .filter(target -> target.address() instanceof Tsi)
                            .orElseThrow(() -> new IllegalArgumentException("a short number needs a whole identity")),
                    f.type1(SnaElements.OPTIONS, Entry::options),
                    new Mni(0, 0)));

    private final Directory directory;
    private final StoredTable<List<Entry>> rows;

    ShortNumberTable(Kit kit) {
        directory = kit.context().directory();
        rows = kit.migrating("numbers", Format.of(1, Elements.counted(NumberOf.of("entries", 9), ENTRY)))
                .shown(entries -> EntryText.of(entries, Tsi::toString))
                .naming((entries, radio) -> asRow(entries.stream()
                        .filter(entry -> !entry.to().equals(radio))
                        .toList()));
    }

    List<Entry> of(Tsi party) {
        return rows.get(party).orElse(List.of());
    }

    Stream<Tsi> parties() {
        return rows.parties();
    }

    /** A user's own short number comes before those of their groups, of which the lowest counts. */
    Optional<Entry> find(Tsi user, int number) {
        return own(user, number)
                .or(() -> directory.groupsOf(user).orElse(Set.of()).stream()
                        .sorted()
                        .flatMap(group -> own(group, number).stream())
                        .findFirst());
    }

    /** Returns the change that fails its commit if the party's row has changed by then. */
    Change expecting(Tsi party) {
        return rows.raw().expect(party.packed(), rows.raw().get(party.packed()));
    }

    Change set(Tsi party, List<Entry> entries) {
        return rows.set(party, asRow(entries));
    }

    /** @param network that of a bare SSI */
    static Entry entryOf(int number, Target target, Set<CallOption> options, Mni network) {
        return new Entry(
                number,
                target.address().resolve(network).orElseThrow(),
                target.digits().map(ExternalNumber::digits),
                options);
    }

    static Target targetOf(Entry entry, Address address) {
        return new Target(address, entry.externalNumber().map(ExternalNumber::new));
    }

    private Optional<Entry> own(Tsi party, int number) {
        return of(party).stream().filter(entry -> entry.number() == number).findFirst();
    }

    private static Optional<List<Entry>> asRow(List<Entry> entries) {
        return Optional.of(entries).filter(some -> !some.isEmpty());
    }
}
