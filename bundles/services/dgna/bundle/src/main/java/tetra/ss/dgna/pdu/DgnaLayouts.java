package tetra.ss.dgna.pdu;

import static tetra.ss.codec.ss.PduSource.peer;
import static tetra.ss.codec.ss.PduSource.standard;
import static tetra.ss.kit.pdu.Elements.MNEMONIC_NAME;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.flaggedIdentity;
import static tetra.ss.kit.pdu.Elements.ssi;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs of SS-DGNA that a source gives. */
@Component
public final class DgnaLayouts implements PduLayouts {
    /** One group of an ASSIGN. */
    public record GroupAssignment(
            Address group,
            Attachment.Mode mode,
            Optional<Integer> classOfUsage,
            Optional<MnemonicName> name,
            Optional<Bits> security,
            Optional<Bits> additional,
            Optional<Ssi> visitorGssi) {}

    /** Gives a radio 1 to 31 groups. */
    public record Assign(List<GroupAssignment> groups, boolean ackRequested) {}

    /** What a radio says of an assignment, in the order of the codes. */
    public enum Verdict {
        REFUSED,
        ACCEPTED,
        SECURITY,
        NO_ROOM
    }

    /** One group of an ASSIGN ACK. */
    public record Assigned(Address group, Verdict verdict, boolean attached) {}

    /** With no groups, it takes all of them away. */
    public record Deassign(List<Address> groups, boolean ackRequested) {}

    /** A radio that has not removed the group has detached from it. */
    public record Deassigned(Address group, boolean removed) {}

    /** More of them follow one that is not complete. */
    public record DeassignAck(List<Deassigned> groups, boolean complete) {}

    record Interrogate(int kind, int tens, Optional<Empty> affectedUser) {}

    record Held(Address group, int status) {}

    record InterrogateAck(
            int kind,
            int result,
            boolean complete,
            Optional<List<Held>> groups,
            Optional<Integer> sequence,
            Optional<Empty> affectedUser) {}

    private static final PduSet DGNA = PduSet.of(SsType.DGNA);
    private static final PduSource FLOWSTATION = peer("flowstation");
    private static final PduSource BLUESTATION = peer("tetra-bluestation");
    private static final NumberOf GROUPS = NumberOf.of("groups", 5);
    private static final Element<Address> GROUP = flaggedIdentity("group");
    private static final Element<Boolean> ACK_REQUESTED = flag("ack_requested");
    private static final Element<Boolean> COMPLETE = flag("ack_complete");
    private static final Element<Integer> KIND = uint("interrogation_type", 3);
    private static final Element<Empty> AFFECTED_USER = new Element<>(
            "affected_user",
            in -> {
                throw in.invalid("affected_user", "has a coding that no source gives");
            },
            (out, nothing) -> {});

    private static final Element<GroupAssignment> ASSIGNMENT = Element.of(
            "assignment",
            f -> new GroupAssignment(
                    f.type1(GROUP, GroupAssignment::group),
                    f.type1(codes("attachment_mode", 3, Attachment.Mode.values()), GroupAssignment::mode),
                    f.type2(uint("class_of_usage", 3), GroupAssignment::classOfUsage),
                    f.type2(MNEMONIC_NAME, GroupAssignment::name),
                    f.type2(information("security_information"), GroupAssignment::security),
                    f.type2(information("additional_information"), GroupAssignment::additional),
                    f.type2(ssi("v_gssi"), GroupAssignment::visitorGssi)));

    private static final Element<Assigned> ASSIGNED = Element.of(
            "assigned",
            f -> new Assigned(
                    f.type1(GROUP, Assigned::group),
                    f.type1(codes("assignment_result", 2, Verdict.values()), Assigned::verdict),
                    f.type1(flag("attached"), Assigned::attached)));

    private static final Element<Deassigned> DEASSIGNED = Element.of(
            "deassigned",
            f -> new Deassigned(
                    f.type1(GROUP, Deassigned::group), f.type1(codes("removed", 2, false, true), Deassigned::removed)));

    private static final Element<Held> HELD = Element.of(
            "held", f -> new Held(f.type1(GROUP, Held::group), f.type1(uint("group_status", 3), Held::status)));

    public static final Pdu<Assign> ASSIGN = DGNA.down(
            7,
            "ASSIGN",
            standard("TS 100 392-2 table E.4"),
            f -> new Assign(
                    f.type1(counted(new NumberOf("number_of_groups", "groups", 5, 1, 31), ASSIGNMENT), Assign::groups),
                    f.type1(ACK_REQUESTED, Assign::ackRequested)));

    public static final Pdu<List<Assigned>> ASSIGN_ACK =
            DGNA.up(8, "ASSIGN ACK", FLOWSTATION, Layout.of(counted(GROUPS, ASSIGNED)));

    public static final Pdu<Deassign> DEASSIGN = DGNA.down(
            9,
            "DEASSIGN",
            FLOWSTATION,
            f -> new Deassign(
                    f.type1(counted(GROUPS, GROUP), Deassign::groups), f.type1(ACK_REQUESTED, Deassign::ackRequested)));

    public static final Pdu<DeassignAck> DEASSIGN_ACK = DGNA.up(
            10,
            "DEASSIGN ACK",
            FLOWSTATION,
            f -> new DeassignAck(
                    f.type1(counted(GROUPS, DEASSIGNED), DeassignAck::groups),
                    f.type1(COMPLETE, DeassignAck::complete)));

    // These two are for traces alone.
    static {
        DGNA.<Interrogate>down(
                17,
                "INTERROGATE MS GROUPS",
                BLUESTATION,
                f -> new Interrogate(
                        f.type1(KIND, Interrogate::kind),
                        f.type1(uint("maximum_in_tens", 7), Interrogate::tens),
                        f.type2(AFFECTED_USER, Interrogate::affectedUser)));
        DGNA.<InterrogateAck>up(
                18,
                "INTERROGATE MS GROUPS ACK",
                BLUESTATION,
                f -> new InterrogateAck(
                        f.type1(KIND, InterrogateAck::kind),
                        f.type1(uint("interrogation_result", 3), InterrogateAck::result),
                        f.type1(COMPLETE, InterrogateAck::complete),
                        f.type2(counted(GROUPS, HELD), InterrogateAck::groups),
                        f.type2(uint("sequence_number", 6), InterrogateAck::sequence),
                        f.type2(AFFECTED_USER, InterrogateAck::affectedUser)));
    }

    /** Returns the ASSIGN of one group. Its class of usage is always there, since radios need it to attach. */
    public static SsPdu assign(Address group, Attachment attachment, MnemonicName name) {
        GroupAssignment only = new GroupAssignment(
                group,
                attachment.mode(),
                Optional.of(attachment.classOfUsage()),
                Optional.of(name).filter(given -> !given.isEmpty()),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        return ASSIGN.encode(new Assign(List.of(only), true));
    }

    @Override
    public List<SsLayout> layouts() {
        return DGNA.layouts();
    }

    private static Element<Bits> information(String name) {
        return new Element<>(
                name,
                in -> {
                    int length = in.uint(name, "_length", 6) + 1;
                    in.meaning("bits less one, as other stacks send it");
                    return in.bits(name, length);
                },
                (out, bits) -> out.uint(bits.length() - 1, 6).bits(bits));
    }
}
