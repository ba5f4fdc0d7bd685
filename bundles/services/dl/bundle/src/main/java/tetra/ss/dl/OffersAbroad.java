package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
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
import tetra.ss.dl.pdu.CallPdus;
import tetra.ss.dl.pdu.DlPduType;

/**
 * The calls that other networks have told this network's monitors of. A network's indications reach a monitor only
 * for a call of a party whom that network serves, and over whom the monitor holds a grant here too.
 */
final class OffersAbroad {
    private static final byte FORMAT = 1;
    private static final int TOLD_BYTES = 2 * Long.BYTES + Integer.BYTES;

    private record Told(Tsi monitor, Tsi watched, Mni by) {}

    private final ServiceContext context;
    private final Directory directory;
    private final WatchTable watches;

    /** By call identifier, the latest last. A row whose clearing was lost is overwritten when the identifier recurs. */
    private final LiveTable table;

    OffersAbroad(ServiceContext context, WatchTable watches) {
        this.context = context;
        this.watches = watches;
        directory = context.directory();
        table = context.live("offers-abroad");
    }

    /** Returns the network that last told a monitor of a call with this identifier. */
    Optional<Mni> networkOf(Tsi monitor, int call) {
        return of(call).stream()
                .filter(told -> told.monitor().equals(monitor))
                .map(Told::by)
                .reduce((earlier, later) -> later);
    }

    ForRadio.Passage passageOf(ForRadio arrived) {
        DlPduType type = DlPduType.ofDownlink(arrived.pdu()).orElse(null);
        if (type == null) {
            return ForRadio.Passage.BARRED;
        }
        if (type.isAck()) {
            return ForRadio.Passage.IF_ASKED;
        }
        return passes(type, arrived) ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    private boolean passes(DlPduType type, ForRadio arrived) {
        Tsi monitor = arrived.recipient();
        int call = CallPdus.salvageCall(type.body(arrived.pdu()));
        Predicate<Told> same =
                told -> told.monitor().equals(monitor) && told.by().equals(arrived.peer());
        if (type == DlPduType.INFORM) {
            Optional<Told> told = CallPdus.Inform.read(type.body(arrived.pdu()))
                    .watched()
                    .resolve(directory.network())
                    .map(watched -> new Told(monitor, watched, arrived.peer()))
                    .filter(this::isCredible);
            told.ifPresent(taken -> replace(call, same, told));
            return told.isPresent();
        }
        Optional<Told> earlier = of(call).stream().filter(same).findFirst();
        if (type == DlPduType.MONITORED_CALL_CLEARED) {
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
                && (!isOurs || watches.find(told.monitor(), told.watched()).isPresent());
    }

    private void replace(int call, Predicate<Told> old, Optional<Told> added) {
        List<Told> all = Stream.concat(of(call).stream().filter(old.negate()), added.stream())
                .toList();
        List<Told> kept = all.subList(Math.max(0, all.size() - Offer.MAX_PER_CALL), all.size());
        if (kept.isEmpty()) {
            table.remove(call);
            return;
        }
        ByteBuffer out = ByteBuffer.allocate(1 + kept.size() * TOLD_BYTES).put(FORMAT);
        kept.forEach(told -> out.putLong(told.monitor().packed())
                .putLong(told.watched().packed())
                .putInt(told.by().packed()));
        table.put(call, out.array());
    }

    private List<Told> of(int call) {
        ByteBuffer in = ByteBuffer.wrap(table.get(call).orElse(new byte[] {FORMAT}));
        if (in.get() != FORMAT) {
            throw new IllegalStateException(
                    "a call's offers from abroad have format " + in.get(0) + "; this version reads " + FORMAT);
        }
        List<Told> all = new ArrayList<>();
        while (in.hasRemaining()) {
            all.add(new Told(Tsi.unpack(in.getLong()), Tsi.unpack(in.getLong()), Mni.unpack(in.getInt())));
        }
        return all;
    }
}
