package tetra.ss.al.pdu;

import static tetra.ss.al.pdu.AlElements.AFFECTED;
import static tetra.ss.al.pdu.AlElements.PARTY;
import static tetra.ss.al.pdu.AlElements.RESULT;
import static tetra.ss.al.pdu.AlElements.SECOND;
import static tetra.ss.codec.ss.PduSource.standard;

import java.util.Optional;
import tetra.ss.al.pdu.AlMessage.AddListener;
import tetra.ss.al.pdu.AlMessage.Finding;
import tetra.ss.al.pdu.AlMessage.Information;
import tetra.ss.al.pdu.AlMessage.Invoke;
import tetra.ss.al.pdu.AlMessage.Outcome;
import tetra.ss.al.pdu.AlMessage.Response;
import tetra.ss.al.pdu.AlMessage.Status;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** Draft prETS 300 392-12-21 of September 1996. Direction and length tell its five invocation PDUs apart. */
final class DraftLayouts {
    static final SsType TYPE = SsType.of(1);
    static final PduSet AL = PduSet.of("AL-1996", TYPE, 4);
    static final int MAX_LISTED = 10;

    /** Table 18. */
    private static final int INTERROGATION = 0b0011;

    private static final int INVOCATION = 0b0101;

    /** Table 24. From 2 on, the value is the length of a list. */
    private static final int SINGLE = 0;

    private static final int RANGE = 1;
    private static final String SUBSCRIBER_TYPE = "interrogated_subscriber_type";

    private static final Element<Optional<Integer>> CALL =
            Elements.uint("call_identifier", 14).map(Optional::of, Optional::orElseThrow);
    private static final Element<Optional<Address>> NAMED = AFFECTED.map(Optional::of, Optional::orElseThrow);
    private static final Element<Status> STATUS = AlElements.status(Status.ANY_REASON);

    private static final Element<Finding> FINDING = Element.of(
            Parties.PARTY,
            f -> new Finding(f.type1(PARTY, Finding::party), f.type1(STATUS, Finding::result), Optional.empty()));

    static final Pdu<Repeated<Address>> INTERROGATE =
            AL.up(INTERROGATION, "INTERROGATE", standard("table 10"), Layout.of(list(PARTY)));

    static final Pdu<Repeated<Finding>> INTERROGATE_ACK =
            AL.down(INTERROGATION, "INTERROGATE-ACK", standard("table 11"), Layout.of(list(FINDING)));

    static final Pdu<Invoke> INVOKE_REQUEST1 = AL.up(
            INVOCATION,
            "INVOKE-REQUEST1",
            standard("table 12"),
            f -> new Invoke(f.type1(NAMED, Invoke::affected), f.type2(SECOND, Invoke::second)));

    static final Pdu<AddListener> INVOKE_REQUEST2 = AL.up(
            INVOCATION,
            "INVOKE-REQUEST2",
            standard("table 13"),
            f -> new AddListener(f.type1(CALL, AddListener::call), f.type1(SECOND, AddListener::second)));

    static final Pdu<Response> INVOKE_ACK = AL.up(
            INVOCATION,
            "INVOKE-ACK",
            standard("table 15"),
            f -> new Response(f.type1(CALL, Response::call), f.type1(RESULT, Response::result)));

    static final Pdu<Outcome> INVOKE_RESULT =
            AL.down(INVOCATION, "INVOKE-RESULT", standard("table 16"), AlElements.outcome(AFFECTED));

    static final Pdu<Information> INFORMATION = AL.down(
            INVOCATION,
            "INFORMATION",
            standard("table 17"),
            f -> new Information(
                    f.type1(CALL, Information::call), f.type1(AFFECTED, Information::affected), Optional.empty()));

    private DraftLayouts() {}

    private static <T> Element<Repeated<T>> list(Element<T> item) {
        return new Element<>(Parties.FIELD, in -> readList(in, item), (out, list) -> writeList(out, list, item));
    }

    private static <T> Repeated<T> readList(PduReader in, Element<T> item) {
        int type = in.uint(SUBSCRIBER_TYPE, 4);
        if (type > MAX_LISTED) {
            throw in.invalid(SUBSCRIBER_TYPE, "value " + type + " is reserved");
        }
        in.meaning(type == RANGE ? "range" : "list");
        return new Repeated<>(type == RANGE, in.list(Parties.FIELD, type <= RANGE ? type + 1 : type, item.reader()));
    }

    private static <T> void writeList(BitWriter out, Repeated<T> list, Element<T> item) {
        int size = list.elements().size();
        if (size == 0 || size > MAX_LISTED) {
            throw new IllegalArgumentException("a list has 1 to " + MAX_LISTED + " entries, not " + size);
        }
        out.uint(list.isRange() ? RANGE : size == 1 ? SINGLE : size, 4);
        list.elements().forEach(element -> item.write(out, element));
    }
}
