package tetra.ss.dl;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.pdu.DlLayouts;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.Format;

/**
 * The calls that other networks have told this network's monitors of. A network's indications reach a monitor only
 * for a call of a party whom that network serves, and over whom the monitor holds a grant here too.
 */
final class ForeignOffers {
    private static final String TABLE = "offers-abroad";
    private static final List<Pdu<?>> ANSWERS = List.of(
            DlLayouts.ACTIVATE_ACK,
            DlLayouts.INTERROGATE_ACK,
            DlLayouts.MONITOR_ACK,
            DlLayouts.CI_INV_ACK,
            DlLayouts.FORCED_REL_ACK);
    private static final List<Pdu<?>> INDICATIONS = List.of(
            DlLayouts.INFORM,
            DlLayouts.ADD_ON,
            DlLayouts.INFO_TALKING_ITSI,
            DlLayouts.MODIFY,
            DlLayouts.MONITORED_CALL_CLEARED);

    private record Told(Tsi monitor, Tsi watched, Mni by) {}

    private static final Format<List<Told>> FORMAT = Format.listOf(
            1,
            in -> new Told(Tsi.unpack(in.getLong()), Tsi.unpack(in.getLong()), Mni.unpack(in.getInt())),
            (out, told) -> {
                out.writeLong(told.monitor().packed());
                out.writeLong(told.watched().packed());
                out.writeInt(told.by().packed());
            });

    private final ServiceContext context;
    private final Directory directory;
    private final WatchIndex index;

    /** By call identifier, the latest last. A row whose clearing was lost is overwritten when the identifier recurs. */
    private final LiveTable table;

    ForeignOffers(ServiceContext context, WatchIndex index) {
        this.context = context;
        this.index = index;
        directory = context.directory();
        table = context.live(TABLE);
    }

    /** Returns the network that last told a monitor of a call with this identifier. */
    Optional<Mni> networkOf(Tsi monitor, int call) {
        return of(call).stream()
                .filter(told -> told.monitor().equals(monitor))
                .map(Told::by)
                .reduce((earlier, later) -> later);
    }

    ForRadio.Passage passageOf(ForRadio arrived) {
        if (ANSWERS.stream().anyMatch(kind -> kind.matches(arrived.pdu()))) {
            return ForRadio.Passage.IF_ASKED;
        }
        return INDICATIONS.stream().anyMatch(kind -> kind.matches(arrived.pdu()) && passes(kind, arrived))
                ? ForRadio.Passage.UNASKED
                : ForRadio.Passage.BARRED;
    }

    private boolean passes(Pdu<?> kind, ForRadio arrived) {
        Tsi monitor = arrived.recipient();
        int call = CallRequests.identifierIn(kind, arrived.pdu());
        Predicate<Told> same =
                told -> told.monitor().equals(monitor) && told.by().equals(arrived.peer());
        if (kind.equals(DlLayouts.INFORM)) {
            Optional<Told> told = DlLayouts.INFORM
                    .decode(arrived.pdu())
                    .value()
                    .watched()
                    .resolve(directory.network())
                    .map(watched -> new Told(monitor, watched, arrived.peer()))
                    .filter(this::isCredible);
            told.ifPresent(taken -> replace(call, same, told));
            return told.isPresent();
        }
        Optional<Told> earlier = of(call).stream().filter(same).findFirst();
        if (kind.equals(DlLayouts.MONITORED_CALL_CLEARED)) {
            replace(call, same, Optional.empty());
            return earlier.isPresent();
        }
        return earlier.filter(this::isCredible).isPresent();
    }

    private boolean isCredible(Told told) {
        // A visitor's home answers for what its own monitor is told.
        if (told.monitor().mni().equals(told.by())) {
            return directory.kindOf(told.monitor()) == Directory.Kind.USER;
        }
        boolean isOurs = told.watched().mni().equals(directory.network());
        return directory.servingNetwork(told.watched()).equals(told.by())
                && context.permits(Requester.trusted(told.monitor()), DiscreetListening.LISTEN, told.watched())
                && (!isOurs || !index.inForce(told.monitor(), told.watched()).isEmpty());
    }

    private void replace(int call, Predicate<Told> old, Optional<Told> added) {
        List<Told> all = Stream.concat(of(call).stream().filter(old.negate()), added.stream())
                .toList();
        List<Told> kept = all.subList(Math.max(0, all.size() - Offer.MAX_PER_CALL), all.size());
        if (kept.isEmpty()) {
            table.remove(call);
        } else {
            table.put(call, FORMAT.write(kept));
        }
    }

    private List<Told> of(int call) {
        return table.get(call).map(value -> FORMAT.read(TABLE, value)).orElse(List.of());
    }
}
