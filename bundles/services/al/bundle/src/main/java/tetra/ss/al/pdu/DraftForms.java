package tetra.ss.al.pdu;

import static tetra.ss.al.pdu.Form.Source.STANDARD;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;

/** Draft prETS 300 392-12-21 of September 1996, tables 10 to 26. Direction and length tell the invocations apart. */
final class DraftForms {
    static final int MOST_LISTED = 10;

    /** Table 18. */
    private static final int INTERROGATION = 0b0011;

    private static final int INVOCATION = 0b0101;

    /** Table 24. From 2 on, the value is the length of a list. */
    private static final int SINGLE = 0;

    private static final int RANGE = 1;
    private static final String SUBSCRIBER_TYPE = "interrogated_subscriber_type";

    static final List<Form<?>> ALL = List.of(
            new Form<>(
                    AlMessage.Interrogate.class,
                    "INTERROGATE",
                    INTERROGATION,
                    Direction.UP,
                    STANDARD,
                    in -> Elements.ended(
                            in, new AlMessage.Interrogate(readList(in, item -> Address.read(item, Parties.PARTY)))),
                    (out, pdu) -> writeList(out, pdu.parties(), (to, party) -> party.write(to))),
            new Form<>(
                    AlMessage.InterrogateAck.class,
                    "INTERROGATE-ACK",
                    INTERROGATION,
                    Direction.DOWN,
                    STANDARD,
                    in -> Elements.ended(in, new AlMessage.InterrogateAck(readList(in, Elements::readFinding))),
                    (out, pdu) -> writeList(out, pdu.findings(), Elements::writeFinding)),
            new Form<>(
                    AlMessage.Invoke.class,
                    "INVOKE-REQUEST1",
                    INVOCATION,
                    Direction.UP,
                    STANDARD,
                    in -> new AlMessage.Invoke(
                            Optional.of(Address.read(in, Elements.AFFECTED)), Elements.readSecondAndEnd(in)),
                    (out, pdu) -> {
                        pdu.affected().orElseThrow().write(out);
                        Elements.writeSecondAndEnd(out, pdu.second());
                    }),
            new Form<>(
                    AlMessage.AddListener.class,
                    "INVOKE-REQUEST2",
                    INVOCATION,
                    Direction.UP,
                    STANDARD,
                    Elements::readAddListener,
                    Elements::writeAddListener),
            new Form<>(
                    AlMessage.Response.class,
                    "INVOKE-ACK",
                    INVOCATION,
                    Direction.UP,
                    STANDARD,
                    Elements::readResponse,
                    Elements::writeResponse),
            new Form<>(
                    AlMessage.Outcome.class,
                    "INVOKE-RESULT",
                    INVOCATION,
                    Direction.DOWN,
                    STANDARD,
                    Elements::readOutcome,
                    Elements::writeOutcome),
            new Form<>(
                    AlMessage.Information.class,
                    "INFORMATION",
                    INVOCATION,
                    Direction.DOWN,
                    STANDARD,
                    Elements::readInformation,
                    Elements::writeInformation));

    private DraftForms() {}

    private static <T> Repeated<T> readList(PduReader in, Function<PduReader, T> item) {
        int type = in.uint(SUBSCRIBER_TYPE, 4);
        if (type > MOST_LISTED) {
            throw in.invalid(SUBSCRIBER_TYPE, "value " + type + " is reserved");
        }
        in.meaning(type == RANGE ? "range" : "list");
        return new Repeated<>(type == RANGE, in.list(Parties.FIELD, type <= RANGE ? type + 1 : type, item));
    }

    private static <T> void writeList(BitWriter out, Repeated<T> list, BiConsumer<BitWriter, T> item) {
        int size = list.elements().size();
        if (size == 0 || size > MOST_LISTED) {
            throw new IllegalArgumentException("a list has 1 to " + MOST_LISTED + " entries, not " + size);
        }
        out.uint(list.isRange() ? RANGE : size == 1 ? SINGLE : size, 4);
        list.elements().forEach(element -> item.accept(out, element));
        out.end();
    }
}
