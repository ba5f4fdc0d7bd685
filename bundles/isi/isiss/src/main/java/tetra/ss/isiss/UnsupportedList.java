package tetra.ss.isiss;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The parameter of requestNotSupported (11.1.2), in a provisional layout. */
final class UnsupportedList {
    private UnsupportedList() {}

    static Ber write(List<SsPdu> rejects) {
        ByteArrayOutputStream types = new ByteArrayOutputStream();
        List<Ber> refused = new ArrayList<>();
        for (SsPdu reject : rejects) {
            if (reject.pduType() == SsPdu.ACTION_NOT_SUPPORTED) {
                int requested = reject.bits().uint(SsPdu.HEADER_BITS, SsPdu.PDU_TYPE_WIDTH);
                refused.add(Ber.constructed(
                        Ber.SEQUENCE,
                        List.of(
                                Ber.integer(
                                        Provisional.ACTION_SS_TYPE,
                                        reject.type().code()),
                                Ber.integer(Provisional.ACTION_PDU_TYPE, requested))));
            } else {
                types.write(reject.type().code());
            }
        }
        Ber services = Ber.primitive(Provisional.UNSUPPORTED_SERVICES, types.toByteArray());
        Ber actions = Ber.constructed(Provisional.UNSUPPORTED_ACTIONS, refused);
        if (refused.isEmpty() || types.size() == 0) {
            return refused.isEmpty() ? services : actions;
        }
        return Ber.constructed(Provisional.UNSUPPORTED_BOTH, List.of(services, actions));
    }

    /** A parameter in any other layout names nothing. */
    static List<SsPdu> read(Ber parameter) {
        try {
            return entries(parameter).toList();
        } catch (IllegalArgumentException otherLayout) {
            return List.of();
        }
    }

    private static Stream<SsPdu> entries(Ber list) {
        if (list.isString(Provisional.UNSUPPORTED_SERVICES)) {
            byte[] types = list.octets();
            return IntStream.range(0, types.length).mapToObj(at -> SsPdu.notSupported(SsType.of(types[at])));
        }
        return switch (list.tag()) {
            case Provisional.UNSUPPORTED_ACTIONS ->
                list.children().stream()
                        .map(action -> SsPdu.actionNotSupported(
                                SsType.of(action.child(0, Provisional.ACTION_SS_TYPE)
                                        .intValue()),
                                action.child(1, Provisional.ACTION_PDU_TYPE).intValue()));
            case Provisional.UNSUPPORTED_BOTH -> list.children().stream().flatMap(UnsupportedList::entries);
            default -> Stream.empty();
        };
    }
}
