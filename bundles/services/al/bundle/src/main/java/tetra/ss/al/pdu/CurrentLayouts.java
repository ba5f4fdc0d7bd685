package tetra.ss.al.pdu;

import static tetra.ss.al.pdu.AlElements.AFFECTED;
import static tetra.ss.al.pdu.AlElements.PARTY;
import static tetra.ss.al.pdu.AlElements.RESULT;
import static tetra.ss.al.pdu.AlElements.SECOND;

import java.util.Optional;
import tetra.ss.al.pdu.AlMessage.AddListener;
import tetra.ss.al.pdu.AlMessage.Finding;
import tetra.ss.al.pdu.AlMessage.Information;
import tetra.ss.al.pdu.AlMessage.Invoke;
import tetra.ss.al.pdu.AlMessage.Outcome;
import tetra.ss.al.pdu.AlMessage.Response;
import tetra.ss.al.pdu.AlMessage.Status;
import tetra.ss.al.pdu.AlMessage.TxDemand;
import tetra.ss.al.pdu.AlMessage.TxGranted;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/**
 * The published EN 300 392-12-21, as another maker's encoders give it. They give no directions, so a PDU whose name does
 * not settle that is read in both.
 */
public final class CurrentLayouts {
    static final PduSet AL = PduSet.of(SsType.AL);

    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final Element<Address> LISTENER = Elements.address("listening_party");
    private static final Element<Status> STATUS = AlElements.status(Status.NOT_SUPPORTED);
    private static final Element<Encryption> ENCRYPTION = Elements.code(Encryption.FIELD, Encryption.TABLE);
    private static final Element<TransmissionGrant> GRANT =
            Elements.code(TransmissionGrant.FIELD, TransmissionGrant.TABLE);

    private static final Element<Finding> FINDING = Element.of(
            Parties.PARTY,
            f -> new Finding(
                    f.type1(PARTY, Finding::party),
                    f.type1(STATUS, Finding::result),
                    f.type2(LISTENER, Finding::listener)));

    static final Pdu<Repeated<Address>> INTERROGATE = AL.up(5, "INTERROGATE", XPRO, Layout.of(Elements.PARTIES));

    static final Pdu<Repeated<Finding>> INTERROGATE_ACK =
            AL.down(6, "INTERROGATE ACK", XPRO, Layout.of(Elements.repeated(Parties.FIELD, FINDING)));

    /** TS 100 392-2 table E.7 has the same fields. */
    static final Pdu<Invoke> INVOKE1 = AL.up(7, "INVOKE1", XPRO, f -> new Invoke(Optional.empty(), Optional.empty()));

    static final Pdu<AddListener> INVOKE2 =
            AL.up(8, "INVOKE2", XPRO, f -> new AddListener(Optional.empty(), f.type1(SECOND, AddListener::second)));

    public static final Pdu<Empty> INVOKE = AL.both(9, "INVOKE", XPRO, Empty.LAYOUT);

    static final Pdu<Response> INVOKE_ACK =
            AL.both(10, "INVOKE ACK", XPRO, f -> new Response(Optional.empty(), f.type1(RESULT, Response::result)));

    /** What release 0.1.0 took for INVOKE1. Its length tells it from INVOKE ACK. */
    public static final Pdu<Invoke> OLD_INVOKE1 = AL.up(
            10,
            "OLD INVOKE1",
            PduSource.PROVISIONAL,
            f -> new Invoke(Optional.empty(), f.type2(SECOND, Invoke::second)));

    /** TS 100 392-2 table E.8 has the same fields. */
    static final Pdu<Outcome> INVOKE1_ACK = AL.down(11, "INVOKE1 ACK", XPRO, AlElements.outcome(AFFECTED));

    static final Pdu<Outcome> INVOKE2_ACK = AL.down(12, "INVOKE2 ACK", XPRO, AlElements.outcome(SECOND));

    static final Pdu<Information> INFORMATION = AL.down(
            13,
            "INFORMATION",
            XPRO,
            f -> new Information(
                    Optional.empty(),
                    f.type1(AFFECTED, Information::affected),
                    f.type2(LISTENER, Information::listener)));

    public static final Pdu<TxDemand> TX_DEMAND = AL.both(
            14,
            "AL-TX DEMAND",
            XPRO,
            f -> new TxDemand(
                    f.type1(AFFECTED, TxDemand::affected),
                    f.type1(Elements.DEMAND_PRIORITY, TxDemand::priority),
                    f.type1(ENCRYPTION, TxDemand::encryption)));

    public static final Pdu<TxGranted> TX_GRANTED = AL.both(
            15,
            "AL-TX GRANTED",
            XPRO,
            f -> new TxGranted(f.type1(GRANT, TxGranted::grant), f.type1(ENCRYPTION, TxGranted::encryption)));

    public static final Pdu<Empty> TX_INFORM = AL.both(16, "AL-TX INFORM", XPRO, Empty.LAYOUT);

    public static final Pdu<Address> TX_INTERRUPT = AL.both(17, "AL-TX INTERRUPT", XPRO, Layout.of(AFFECTED));

    public static final Pdu<Empty> TX_REJECT = AL.both(18, "AL-TX REJECT", XPRO, Empty.LAYOUT);

    private CurrentLayouts() {}
}
