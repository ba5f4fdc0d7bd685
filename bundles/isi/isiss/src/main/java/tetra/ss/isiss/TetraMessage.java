package tetra.ss.isiss;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** EN 300 392-9 tables 26 and 27. */
final class TetraMessage {
    private static final String NAME = "ANF-ISISS PDU";
    private static final int COUNT_WIDTH = 4;
    private static final int LENGTH_WIDTH = 11;

    /** The octets end before the PDU does, which is what a lost segment looks like (11.1.4.1). */
    static final class Incomplete extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private TetraMessage() {}

    static byte[] write(IsiMessage message) {
        BitWriter out = new BitWriter()
                .uint(code(message.route()), width(message.route().isCallRelated()));
        // 8.4.1: what crosses the ISI names identities in full.
        message.destination().ifPresent(user -> user.write(out));
        message.source().ifPresent(user -> user.write(out));
        out.uint(message.pdus().size(), COUNT_WIDTH);
        message.pdus().forEach(pdu -> out.sized(pdu.bits(), LENGTH_WIDTH));
        return out.end().toBits().toBytes();
    }

    /**
     * Ignores what follows the last SS PDU: the O-bit, if there is one, and the padding.
     *
     * @param network that of a bare SSI; empty for table 26
     * @throws IllegalArgumentException for a reserved or impossible value
     */
    static IsiMessage read(byte[] octets, Optional<Mni> network) {
        BitReader in = new BitReader(NAME, Bits.ofBytes(octets, octets.length * Byte.SIZE));
        try {
            int code = in.uint("routeing", width(network.isEmpty()));
            Route route = Stream.of(Route.values())
                    .filter(known -> known.isCallRelated() == network.isEmpty() && code(known) == code)
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("routeing " + code + " is reserved"));
            Optional<Tsi> destination =
                    network.filter(unused -> route.hasDestination()).map(own -> address(in, own));
            Optional<Tsi> source = network.filter(unused -> route.hasSource()).map(own -> address(in, own));
            List<Bits> pdus =
                    in.list("ss_pdus", in.uint("count", COUNT_WIDTH), item -> item.sized("ss_pdu", LENGTH_WIDTH));
            return new IsiMessage(
                    route, destination, source, pdus.stream().map(SsPdu::new).toList());
        } catch (DecodeException cut) {
            throw new Incomplete();
        }
    }

    private static Tsi address(BitReader in, Mni network) {
        int type = in.uint("address_type", Address.TYPE_WIDTH);
        if (type != 1 && type != 2) {
            throw new IllegalArgumentException("address type " + type + " is not allowed");
        }
        int ssi = in.uint("ssi", Ssi.WIDTH);
        return (type == 1 ? network : Mni.read(in, "extension", "")).tsi(ssi);
    }

    private static int width(boolean callRelated) {
        return callRelated ? 1 : 3;
    }

    private static int code(Route route) {
        return switch (route) {
            case CALL_TO_NETWORK, NETWORK_TO_NETWORK -> 0;
            case CALL_TO_RADIOS, NETWORK_TO_SERVING -> 1;
            case SERVING_TO_NETWORK -> 2;
            case SERVING_TO_SERVING -> 3;
            case NETWORK_TO_RADIO -> 5;
            case RADIO_TO_NETWORK -> 6;
        };
    }
}
