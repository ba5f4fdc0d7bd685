package tetra.ss.dl;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.listening.Session;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;

/** Each call's offers, kept by core so that the next version of the service carries on with them. */
final class Offers {
    private static final List<Offer.State> STATES = List.of(Offer.State.values());

    private static final int OFFER_BYTES = 2 * Long.BYTES + 1;

    /** Each offer's monitor, target and state. They stay as bytes, so that changing one of 256 does not read the others. */
    private static final Format<byte[]> FORMAT = Format.of(
            1,
            in -> {
                byte[] offers = new byte[in.remaining()];
                in.get(offers);
                return offers;
            },
            DataOutput::write);

    private static final byte[] NONE = {};

    private final ServiceContext context;
    private final CallTable<byte[]> table;
    private final CallTable<Empty> forwarded;

    Offers(Kit kit) {
        context = kit.context();
        table = kit.perCall("offers", FORMAT);
        forwarded = kit.perCall("forwarded", Format.empty(1));
        kit.onTimer(this::lapse);
    }

    When anyForCall() {
        return table.hasRow();
    }

    /** Returns the calls that have offers, lazily and in no order. */
    Iterator<Long> calls() {
        return table.calls();
    }

    /** Returns those of them that a watched party has forwarded. */
    Iterator<Long> forwardedCalls() {
        return forwarded.calls();
    }

    /** Returns the sessions that rest on a watch on this party. In a call that they forwarded, those name someone else. */
    Stream<Session> sessionsFor(Tsi watched) {
        Listening listening = context.listening();
        List<Session> found = new ArrayList<>(listening.sessionsAbout(watched));
        forwardedCalls()
                .forEachRemaining(call -> of(call).stream()
                        .filter(offer -> offer.target().equals(watched))
                        .flatMap(offer -> listening.sessionsOn(call, offer.monitor()).stream())
                        .forEach(found::add));
        return found.stream().distinct();
    }

    void noteForwarded(long call) {
        forwarded.put(call, Empty.VALUE);
    }

    List<Offer> of(long call) {
        byte[] bytes = table.get(call).orElse(NONE);
        return bytes.length == 0
                ? List.of()
                : IntStream.range(0, bytes.length / OFFER_BYTES)
                        .mapToObj(position -> read(call, bytes, position))
                        .toList();
    }

    /** Tells whether an offer still stands just so. */
    boolean has(Offer offer) {
        return table.get(offer.call())
                .filter(bytes -> offer.position() < bytes.length / OFFER_BYTES)
                .filter(bytes -> read(offer.call(), bytes, offer.position()).equals(offer))
                .isPresent();
    }

    Optional<Offer> open(long call, Tsi monitor) {
        return of(call).stream()
                .filter(offer -> offer.monitor().equals(monitor) && offer.isOpen())
                .findFirst();
    }

    /** Adds or replaces an offer. */
    Offer put(Offer offer) {
        byte[] before = table.get(offer.call()).orElse(NONE);
        int start = offer.position() * OFFER_BYTES;
        byte[] after = Arrays.copyOf(before, Math.max(before.length, start + OFFER_BYTES));
        ByteBuffer.wrap(after, start, OFFER_BYTES)
                .putLong(offer.monitor().packed())
                .putLong(offer.target().packed())
                .put((byte) STATES.indexOf(offer.state()));
        table.put(offer.call(), after);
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

    private static Offer read(long call, byte[] bytes, int position) {
        ByteBuffer in = ByteBuffer.wrap(bytes, position * OFFER_BYTES, OFFER_BYTES);
        return new Offer(call, position, Tsi.unpack(in.getLong()), Tsi.unpack(in.getLong()), STATES.get(in.get()));
    }
}
