package tetra.ss.al.pdu;

import static tetra.ss.al.pdu.Form.Source.PROVISIONAL;
import static tetra.ss.al.pdu.Form.Source.STANDARD;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;

/**
 * The published EN 300 392-12-21, as far as it is known. TS 100 392-2 tables E.7 and E.8 give the fields of INVOKE1
 * and INVOKE1 ACK, and another implementation the latter's code point. All else is this project's design, after the
 * draft and in the manner of EN 300 392-9: correct it here.
 */
final class CurrentForms {
    static final List<Form<?>> ALL = List.of(
            new Form<>(
                    AlMessage.Interrogate.class,
                    "INTERROGATE",
                    5,
                    Direction.UP,
                    PROVISIONAL,
                    in -> Elements.ended(in, new AlMessage.Interrogate(Parties.read(in))),
                    (out, pdu) -> {
                        Parties.write(out, pdu.parties());
                        out.end();
                    }),
            new Form<>(
                    AlMessage.InterrogateAck.class,
                    "INTERROGATE ACK",
                    6,
                    Direction.DOWN,
                    PROVISIONAL,
                    in -> Elements.ended(
                            in, new AlMessage.InterrogateAck(Repeated.read(in, Parties.FIELD, Elements::readFinding))),
                    (out, pdu) -> {
                        pdu.findings().write(out, Elements::writeFinding);
                        out.end();
                    }),
            new Form<>(
                    AlMessage.Information.class,
                    "INFORMATION",
                    7,
                    Direction.DOWN,
                    PROVISIONAL,
                    Elements::readInformation,
                    Elements::writeInformation),
            new Form<>(
                    AlMessage.Response.class,
                    "INVOKE RESPONSE",
                    8,
                    Direction.UP,
                    PROVISIONAL,
                    Elements::readResponse,
                    Elements::writeResponse),
            new Form<>(
                    AlMessage.InvokeSelf.class,
                    "INVOKE SELF",
                    9,
                    Direction.UP,
                    PROVISIONAL,
                    in -> Elements.ended(in, new AlMessage.InvokeSelf()),
                    (out, pdu) -> out.end()),
            new Form<>(
                    AlMessage.Invoke.class,
                    "INVOKE1",
                    10,
                    Direction.UP,
                    PROVISIONAL,
                    in -> new AlMessage.Invoke(Optional.empty(), Elements.readSecondAndEnd(in)),
                    (out, pdu) -> Elements.writeSecondAndEnd(out, pdu.second())),
            new Form<>(
                    AlMessage.Outcome.class,
                    "INVOKE1 ACK",
                    11,
                    Direction.DOWN,
                    STANDARD,
                    Elements::readOutcome,
                    Elements::writeOutcome),
            new Form<>(
                    AlMessage.AddListener.class,
                    "INVOKE2",
                    12,
                    Direction.UP,
                    PROVISIONAL,
                    Elements::readAddListener,
                    Elements::writeAddListener));

    private CurrentForms() {}
}
