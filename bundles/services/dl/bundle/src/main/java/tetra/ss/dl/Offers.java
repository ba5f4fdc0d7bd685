package tetra.ss.dl;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;

/** Each call's offers, kept by core so that the next version of the service carries on with them. */
final class Offers {
    private static final List<Offer.State> STATES = List.of(Offer.State.values());

    /** An offer without what its place in the table says. */
    private record Row(Tsi monitor, Tsi target, Offer.State state) {}

    private static final Format<List<Row>> FORMAT = Format.listOf(
            1, in -> new Row(Tsi.unpack(in.getLong()), Tsi.unpack(in.getLong()), STATES.get(in.get())), (out, row) -> {
                out.writeLong(row.monitor().packed());
                out.writeLong(row.target().packed());
                out.writeByte(STATES.indexOf(row.state()));
            });

    private final ServiceContext context;
    private final CallTable<List<Row>> table;

    Offers(Kit kit) {
        context = kit.context();
        table = kit.perCall("offers", FORMAT);
        kit.onTimer(this::lapse);
    }

    /** Returns the calls that have offers, lazily and in no order. */
    Iterator<Long> calls() {
        return table.calls();
    }

    List<Offer> of(long call) {
        List<Row> rows = table.get(call).orElse(List.of());
        if (rows.isEmpty()) {
            return List.of();
        }
        List<Offer> offers = new ArrayList<>();
        rows.forEach(row -> offers.add(new Offer(call, offers.size(), row.monitor(), row.target(), row.state())));
        return offers;
    }

    Optional<Offer> open(long call, Tsi monitor) {
        return of(call).stream()
                .filter(offer -> offer.monitor().equals(monitor) && offer.isOpen())
                .findFirst();
    }

    /** Adds or replaces an offer. */
    Offer put(Offer offer) {
        List<Row> rows = new ArrayList<>(table.get(offer.call()).orElse(List.of()));
        Row row = new Row(offer.monitor(), offer.target(), offer.state());
        if (offer.position() == rows.size()) {
            rows.add(row);
        } else {
            rows.set(offer.position(), row);
        }
        table.put(offer.call(), rows);
        if (offer.state() != Offer.State.ASKED) {
            context.stopTimer(offer.timer());
        }
        return offer;
    }

    /** Closes the offer whose delay timer has run out. */
    private void lapse(long timer) {
        of(timer / Offer.MAX_PER_CALL).stream()
                .filter(offer -> offer.timer() == timer && offer.state() == Offer.State.ASKED)
                .forEach(offer -> put(offer.in(Offer.State.CLOSED)));
    }
}
