package tetra.ss.tpi.pdu;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;

/** Tables 24 and 26, with the conditional bits that they define; the PDU tables' length of 8 is their greatest. */
final class Activations {
    private enum Request implements Coded {
        DEACTIVATE(0),
        ACTIVATE(1),
        NO_CHANGE(2);

        private static final CodeTable<Request> TABLE = CodeTable.of(Request.class, 2);

        private final int code;

        Request(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    private Activations() {}

    static ActivationRequest readRequest(PduReader in) {
        return new ActivationRequest(
                in.group("speech", Activations::readRequestHalf), in.group("data", Activations::readRequestHalf));
    }

    static ActivationState readState(PduReader in) {
        return new ActivationState(
                in.group("speech", Activations::readStateHalf), in.group("data", Activations::readStateHalf));
    }

    static void write(BitWriter out, ActivationRequest request) {
        for (Optional<Delivery> half : List.of(request.speech(), request.data())) {
            Request asked = half.map(delivery -> delivery.isActivated() ? Request.ACTIVATE : Request.DEACTIVATE)
                    .orElse(Request.NO_CHANGE);
            out.code(asked, Request.TABLE);
            half.ifPresent(delivery -> writeOptions(out, delivery));
        }
    }

    static void write(BitWriter out, ActivationState state) {
        for (Optional<Delivery> half : List.of(state.speech(), state.data())) {
            out.optional(half, (to, delivery) -> writeOptions(to.flag(delivery.isActivated()), delivery));
        }
    }

    private static Optional<Delivery> readRequestHalf(PduReader in) {
        return switch (in.code("activation", Request.TABLE)) {
            case DEACTIVATE -> Optional.of(Delivery.NOTHING);
            case ACTIVATE -> Optional.of(readOptions(in));
            case NO_CHANGE -> Optional.empty();
        };
    }

    private static Optional<Delivery> readStateHalf(PduReader in) {
        if (!in.flag("subscribed")) {
            return Optional.empty();
        }
        return Optional.of(in.flag("activated") ? readOptions(in) : Delivery.NOTHING);
    }

    private static Delivery readOptions(PduReader in) {
        return Delivery.activated(in.flag("send_name"), in.flag("send_priority"));
    }

    private static void writeOptions(BitWriter out, Delivery delivery) {
        if (delivery.isActivated()) {
            out.flag(delivery.sendsName()).flag(delivery.sendsPriority());
        }
    }
}
