package tetra.ss.cli.pdu;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;

/** Takes apart the PDUs of one direction. Whatever the bits, the result is an explanation and not an exception. */
record Explainer(Catalog catalog, Direction direction) {
    private static final String SS_PDU = "SS PDU";

    Explanation cmce(Bits bits) {
        String unnamed = DirectionOptions.inWords(direction) + " PDU";
        ExplainingReader in = new ExplainingReader(unnamed, bits);
        Optional<DecodeException> error = attempt(in, direction == Direction.UP ? UplinkPdu::read : DownlinkPdu::read);
        List<Field> fields = in.fields();
        String name = fields.stream()
                .findFirst()
                .flatMap(Field::meaning)
                .map(Object::toString)
                .orElse("Unknown PDU");
        return new Explanation(name, bits, Optional.empty(), fields, error);
    }

    Explanation ss(Bits bits) {
        SsPdu pdu;
        try {
            pdu = new SsPdu(bits);
        } catch (IllegalArgumentException e) {
            DecodeException error = new DecodeException(SS_PDU, "length", 0, String.valueOf(e.getMessage()));
            return new Explanation(SS_PDU, bits, Optional.empty(), List.of(), Optional.of(error));
        }
        Optional<SsLayout> layout = catalog.find(pdu, direction);
        ExplainingReader in = new ExplainingReader(SS_PDU, bits);
        Optional<DecodeException> error = attempt(
                in,
                from -> layout.isPresent()
                        ? layout.get().read(from)
                        : UnknownSsPdu.read(from, pdu.manufacturer().isPresent()));
        return new Explanation(
                layout.map(SsLayout::name).orElseGet(() -> unknownName(pdu)), bits, layout, in.fields(), error);
    }

    /** Explains the contents of a Facility element: on the uplink its routeing, then the SS PDU. */
    Explanation facility(Bits contents) {
        if (direction == Direction.DOWN || UplinkFacility.lacksRouteing(contents)) {
            return ss(contents);
        }
        ExplainingReader in = new ExplainingReader("Facility", contents);
        Optional<DecodeException> error = attempt(in, Routeing::readCallRelated);
        List<Field> routeing = in.fields();
        if (error.isPresent()) {
            return new Explanation(SS_PDU, contents, Optional.empty(), routeing, error);
        }
        return ss(in.rest("ss_pdu")).within(contents, routeing);
    }

    private String unknownName(SsPdu pdu) {
        if (pdu.manufacturer().isPresent()) {
            return pdu.type() + " (layout unknown)";
        }
        Direction opposite = direction == Direction.UP ? Direction.DOWN : Direction.UP;
        String hint = catalog.find(pdu, opposite)
                .map(other -> "; on the " + DirectionOptions.inWords(opposite) + " it is " + other.name())
                .orElse("");
        return pdu.type() + " PDU type " + pdu.pduType() + " (layout unknown" + hint + ")";
    }

    private static Optional<DecodeException> attempt(PduReader in, Function<PduReader, Object> layout) {
        try {
            in.read(layout);
            return Optional.empty();
        } catch (DecodeException e) {
            return Optional.of(e);
        }
    }
}
