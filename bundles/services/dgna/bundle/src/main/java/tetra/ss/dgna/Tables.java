package tetra.ss.dgna;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * What is stored. Groups and assignments say what operators want, and a restore puts them back. The other two tables
 * say what the switch and the radios have, and only the {@link Reconciler} writes them.
 */
@StateFormats(owner = "dgna", reads = 1, writes = 1)
final class Tables {
    static final int MAX_GROUPS_OF_A_RADIO = 100;

    /** @param attachment the default of new assignments */
    record Group(MnemonicName name, Attachment attachment) {
        static final Group NEW = new Group(MnemonicName.NONE, Attachment.DEFAULT);

        Group with(Definition asked) {
            return new Group(asked.name().orElse(name), attachment.with(asked.mode(), asked.classOfUsage()));
        }
    }

    /**
     * One of a radio's groups.
     *
     * @param by whose grant puts the radio into the switch's group
     * @param revision rises when it is assigned again, so that it is sent again
     */
    record Assigned(Tsi group, Attachment attachment, Tsi by, int revision) {}

    // A constant is stored as its place here, so new ones go at the end.
    private static final List<Attachment.Mode> MODES = List.of(Attachment.Mode.values());
    private static final List<Progress> PROGRESS = List.of(Progress.values());

    final StoredTable<Group> groups;
    final StoredTable<List<Assigned>> assignments;
    /** The groups that the switch has created for this service, each with a number that changes if it does so again. */
    final StoredTable<Long> created;

    final StoredTable<List<Delivery>> deliveries;

    Tables(Kit kit) {
        groups = kit.migrating(
                        "groups",
                        Format.<Group>of(1, in -> new Group(readName(in), readAttachment(in)), (out, group) -> {
                            write(out, group.name());
                            write(out, group.attachment());
                        }))
                .requiring(group -> group.name().flaw().isEmpty())
                .shown(group -> DgnaResults.describe(group.name(), group.attachment()));
        assignments = kit.migrating("assignments", Format.listOf(1, Tables::readAssigned, Tables::write))
                .requiring(row -> row.size() <= MAX_GROUPS_OF_A_RADIO
                        && row.stream().map(Assigned::group).distinct().count() == row.size())
                .shown(row -> row.stream().map(each -> each.group().toString()).collect(Collectors.joining(", ")))
                .naming((row, party) -> asRow(without(row, party::equals)));
        created = kit.table("created", Format.<Long>of(1, ByteBuffer::getLong, DataOutput::writeLong));
        deliveries = kit.table(
                "deliveries",
                Format.<Delivery>listOf(
                        1,
                        in -> new Delivery(
                                readAssigned(in), readName(in), in.getLong(), read(in, PROGRESS), in.get() != 0),
                        (out, delivery) -> {
                            write(out, delivery.assigned());
                            write(out, delivery.name());
                            out.writeLong(delivery.generation());
                            out.writeByte(PROGRESS.indexOf(delivery.progress()));
                            out.writeBoolean(delivery.switchIsBehind());
                        }));
    }

    List<Assigned> assignmentsOf(Tsi radio) {
        return assignments.get(radio).orElse(List.of());
    }

    List<Delivery> deliveriesOf(Tsi radio) {
        return deliveries.get(radio).orElse(List.of());
    }

    /** Returns a radio's deliveries as they must be for what is assigned now. */
    List<Delivery> plan(Tsi radio, List<Delivery> current) {
        Map<Tsi, Delivery> planned = new LinkedHashMap<>();
        current.forEach(delivery -> planned.put(delivery.group(), delivery));
        Set<Tsi> unwanted = new HashSet<>(planned.keySet());
        for (Assigned wanted : assignmentsOf(radio)) {
            Optional<Long> generation = created.get(wanted.group());
            Optional<Group> group = groups.get(wanted.group());
            if (generation.isPresent() && group.isPresent()) {
                unwanted.remove(wanted.group());
                Delivery fresh = new Delivery(wanted, group.get().name(), generation.get(), Progress.PENDING, true);
                planned.merge(wanted.group(), fresh, Delivery::updatedTo);
            }
        }
        unwanted.forEach(group -> planned.computeIfPresent(group, (same, delivery) -> delivery.deassigned()));
        return List.copyOf(planned.values());
    }

    /** Returns how far each of a radio's groups has come. */
    List<Membership> membershipsOf(Tsi radio) {
        Map<Tsi, Membership> found = new TreeMap<>();
        for (Assigned each : assignmentsOf(radio)) {
            found.put(each.group(), new Membership(radio, each.group(), each.attachment(), Progress.PENDING));
        }
        for (Delivery each : plan(radio, deliveriesOf(radio))) {
            found.put(
                    each.group(),
                    new Membership(radio, each.group(), each.assigned().attachment(), each.progress()));
        }
        return List.copyOf(found.values());
    }

    /** Returns every radio with a row, in rising order. That is slow, so keep it off core's thread. */
    Stream<Tsi> radios(Mni network) {
        return keysOf(assignments, deliveries, network);
    }

    /** Leaves out visitors' rows, which are copies of what their home network keeps. */
    static Stream<Tsi> keysOf(StoredTable<?> one, StoredTable<?> other, Mni network) {
        return LongStream.concat(one.raw().keys(), other.raw().keys())
                .sorted()
                .distinct()
                .mapToObj(Tsi::unpack)
                .filter(party -> party.mni().equals(network));
    }

    /** Returns the changes that edit a row. They fail if another change of the row comes first. */
    static <T> List<Change> edit(StoredTable<T> table, Tsi party, UnaryOperator<Optional<T>> edit) {
        Change unchanged = unchanged(table, party);
        Optional<T> before = table.get(party);
        Optional<T> after = edit.apply(before);
        return after.equals(before) ? List.of() : List.of(unchanged, table.set(party, after));
    }

    static <T> List<Change> editList(StoredTable<List<T>> table, Tsi party, UnaryOperator<List<T>> edit) {
        return edit(table, party, row -> asRow(edit.apply(row.orElse(List.of()))));
    }

    static Change unchanged(StoredTable<?> table, Tsi party) {
        return table.raw().expect(party.packed(), table.raw().get(party.packed()));
    }

    static List<Assigned> with(List<Assigned> row, Tsi group, Attachment attachment, Tsi by) {
        int revision = row.stream()
                        .filter(each -> each.group().equals(group))
                        .mapToInt(Assigned::revision)
                        .sum()
                + 1;
        return Stream.concat(
                        without(row, group::equals).stream(), Stream.of(new Assigned(group, attachment, by, revision)))
                .toList();
    }

    static List<Assigned> without(List<Assigned> row, Predicate<Tsi> group) {
        return row.stream().filter(each -> !group.test(each.group())).toList();
    }

    private static <T> Optional<List<T>> asRow(List<T> items) {
        return items.isEmpty() ? Optional.empty() : Optional.of(items);
    }

    private static Assigned readAssigned(ByteBuffer in) {
        return new Assigned(Tsi.unpack(in.getLong()), readAttachment(in), Tsi.unpack(in.getLong()), in.getInt());
    }

    private static Attachment readAttachment(ByteBuffer in) {
        return new Attachment(read(in, MODES), in.get());
    }

    private static MnemonicName readName(ByteBuffer in) {
        return new MnemonicName(in.get(), Format.bits(in, Byte.toUnsignedInt(in.get())));
    }

    private static <E> E read(ByteBuffer in, List<E> constants) {
        int code = Byte.toUnsignedInt(in.get());
        if (code >= constants.size()) {
            throw new IllegalArgumentException("unknown code " + code);
        }
        return constants.get(code);
    }

    private static void write(DataOutput out, Assigned assigned) throws IOException {
        out.writeLong(assigned.group().packed());
        write(out, assigned.attachment());
        out.writeLong(assigned.by().packed());
        out.writeInt(assigned.revision());
    }

    private static void write(DataOutput out, Attachment attachment) throws IOException {
        out.writeByte(MODES.indexOf(attachment.mode()));
        out.writeByte(attachment.classOfUsage());
    }

    private static void write(DataOutput out, MnemonicName name) throws IOException {
        out.writeByte(name.scheme());
        out.writeByte(name.characters().length());
        out.write(name.characters().toBytes());
    }
}
