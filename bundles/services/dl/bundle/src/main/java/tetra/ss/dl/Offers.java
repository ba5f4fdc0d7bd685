package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/** Each call's offers, kept by core so that the next version of the service carries on with them. */
final class Offers {
    private static final byte FORMAT = 1;
    private static final int OFFER_BYTES = 2 * Long.BYTES + 1;
    private static final List<Offer.State> STATES = List.of(Offer.State.values());

    private final ServiceContext context;
    private final LiveTable table;

    Offers(ServiceContext context) {
        this.context = context;
        table = context.live("offers");
    }

    /** Returns the calls that have offers, lazily and in no order. */
    Iterator<Long> calls() {
        return table.scan();
    }

    List<Offer> of(long call) {
        return table.get(call).map(value -> read(call, value)).orElse(List.of());
    }

    Optional<Offer> open(long call, Tsi monitor) {
        return of(call).stream()
                .filter(offer -> offer.monitor().equals(monitor) && offer.isOpen())
                .findFirst();
    }

    /** Adds or replaces an offer. */
    Offer put(Offer offer) {
        List<Offer> all = new ArrayList<>(of(offer.call()));
        if (offer.position() == all.size()) {
            all.add(offer);
        } else {
            all.set(offer.position(), offer);
        }
        ByteBuffer out = ByteBuffer.allocate(1 + all.size() * OFFER_BYTES).put(FORMAT);
        all.forEach(each -> out.putLong(each.monitor().packed())
                .putLong(each.target().packed())
                .put((byte) STATES.indexOf(each.state())));
        table.put(offer.call(), out.array());
        if (offer.state() != Offer.State.ASKED) {
            context.stopTimer(offer.timer());
        }
        return offer;
    }

    void forget(long call) {
        of(call).forEach(offer -> context.stopTimer(offer.timer()));
        table.remove(call);
    }

    /** Closes the offer whose delay timer has run out. */
    void lapse(long timer) {
        of(timer / Offer.MAX_PER_CALL).stream()
                .filter(offer -> offer.timer() == timer && offer.state() == Offer.State.ASKED)
                .forEach(offer -> put(offer.in(Offer.State.CLOSED)));
    }

    private static List<Offer> read(long call, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        if (in.get() != FORMAT) {
            throw new IllegalStateException(
                    "a call's offers have format " + value[0] + "; this version reads " + FORMAT);
        }
        List<Offer> offers = new ArrayList<>();
        while (in.hasRemaining()) {
            offers.add(new Offer(
                    call, offers.size(), Tsi.unpack(in.getLong()), Tsi.unpack(in.getLong()), STATES.get(in.get())));
        }
        return offers;
    }
}
