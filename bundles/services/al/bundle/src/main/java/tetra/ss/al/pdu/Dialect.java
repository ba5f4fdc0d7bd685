package tetra.ss.al.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage.AddListener;
import tetra.ss.al.pdu.AlMessage.Finding;
import tetra.ss.al.pdu.AlMessage.Information;
import tetra.ss.al.pdu.AlMessage.Invoke;
import tetra.ss.al.pdu.AlMessage.Outcome;
import tetra.ss.al.pdu.AlMessage.Response;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;

/** The PDU that one edition of the standard has for each message. Immutable. */
public record Dialect(
        SsType type,
        PduLayouts all,
        Pdu<Repeated<Address>> interrogate,
        Pdu<Repeated<Finding>> interrogateAck,
        Pdu<Invoke> invoke,
        Pdu<Outcome> invokeAck,
        Pdu<AddListener> addListener,
        Pdu<Outcome> addListenerAck,
        Pdu<Response> response,
        Pdu<Information> information) {
    /** The setting's value for SS type 21. */
    public static final String CURRENT = "current";

    /** The setting's value for SS type 1, which EN 300 392-9 later gave to Call Identification. */
    public static final String DRAFT = "draft-1996";

    public static final List<Dialect> ALL = List.of(
            new Dialect(
                    SsType.AL,
                    CurrentLayouts.AL,
                    CurrentLayouts.INTERROGATE,
                    CurrentLayouts.INTERROGATE_ACK,
                    CurrentLayouts.INVOKE1,
                    CurrentLayouts.INVOKE1_ACK,
                    CurrentLayouts.INVOKE2,
                    CurrentLayouts.INVOKE2_ACK,
                    CurrentLayouts.INVOKE_ACK,
                    CurrentLayouts.INFORMATION),
            new Dialect(
                    DraftLayouts.TYPE,
                    DraftLayouts.AL,
                    DraftLayouts.INTERROGATE,
                    DraftLayouts.INTERROGATE_ACK,
                    DraftLayouts.INVOKE_REQUEST1,
                    DraftLayouts.INVOKE_RESULT,
                    DraftLayouts.INVOKE_REQUEST2,
                    DraftLayouts.INVOKE_RESULT,
                    DraftLayouts.INVOKE_ACK,
                    DraftLayouts.INFORMATION));

    public static Dialect named(String name) {
        return switch (name) {
            case CURRENT -> ALL.get(0);
            case DRAFT -> ALL.get(1);
            default ->
                throw new IllegalArgumentException(Printable.excerpt(name) + " is not " + CURRENT + " or " + DRAFT);
        };
    }

    public boolean isDraft() {
        return type.equals(DraftLayouts.TYPE);
    }

    /** Reads a PDU if it is of this kind, which several may share a header with. Throws if it is, and is damaged. */
    public <M> Optional<M> read(Pdu<M> kind, SsPdu pdu, Direction direction) {
        return all.find(pdu, direction).filter(kind.layout()::equals).map(found -> kind.decode(pdu));
    }

    /** Returns the PDUs for a set-up that is to hear its called party. */
    public List<SsPdu> invoking(Address affected, Optional<Address> second) {
        SsPdu first = invoke.encode(new Invoke(Optional.of(affected), second));
        return isDraft() || second.isEmpty()
                ? List.of(first)
                : List.of(first, addListener.encode(new AddListener(Optional.empty(), second.get())));
    }

    /** Returns the PDU with which a user asks the called party to listen. That use of INVOKE is provisional. */
    public SsPdu askingToBeHeard(Address self) {
        return isDraft()
                ? invoke.encode(new Invoke(Optional.of(self), Optional.empty()))
                : CurrentLayouts.INVOKE.encode(Empty.VALUE);
    }

    /** Returns the answer to adding a listener. The draft's names the affected user. */
    public SsPdu added(Address affected, Address second, InvocationResult result) {
        return addListenerAck.encode(new Outcome(isDraft() ? affected : second, result));
    }

    /** Returns the addresses that can still be read from an interrogation, which may be damaged. */
    public List<Address> salvageParties(SsPdu pdu) {
        return salvage(interrogate.body(pdu), 4, isDraft() ? DraftLayouts.MAX_LISTED : Repeated.MAX_LIST);
    }

    /** Returns the address that a PDU begins with, if one can be read there. */
    public Optional<Address> salvageAddress(SsPdu pdu) {
        return salvage(invoke.body(pdu), 0, 1).stream().findFirst();
    }

    private static List<Address> salvage(PduReader in, int skipped, int max) {
        List<Address> found = new ArrayList<>();
        try {
            in.reserved(skipped);
            while (found.size() < max) {
                found.add(AlElements.PARTY.read(in));
            }
        } catch (DecodeException expected) {
            // Those before the damage will do.
        }
        return found;
    }
}
