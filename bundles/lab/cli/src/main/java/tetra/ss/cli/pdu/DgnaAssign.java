package tetra.ss.cli.pdu;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;

/**
 * SS-DGNA ASSIGN, as the example in TS 100 392-2 table E.4 shows it. The product has no DGNA service, but this is the
 * SS PDU most often seen on the air. The example leaves out the last three optional elements of a group; their widths
 * are those that other open TETRA stacks use.
 */
record DgnaAssign(List<Group> groups, boolean ackRequested) implements SsMessage {
    private static final int PDU_TYPE = 7;
    private static final NumberOf GROUPS = new NumberOf("number_of_groups", "groups", 5, 1, 31);

    static final SsLayout LAYOUT =
            SsLayout.of("DGNA ASSIGN", SsType.DGNA, PDU_TYPE, DgnaAssign::read).only(Direction.DOWN);

    private static DgnaAssign read(PduReader in) {
        DgnaAssign assign = new DgnaAssign(GROUPS.read(in, Group::read), in.flag("ack_requested"));
        in.end();
        return assign;
    }

    @Override
    public SsPdu encode() {
        BitWriter out = SsPdu.header(SsType.DGNA, PDU_TYPE);
        GROUPS.write(out, groups, (to, group) -> group.write(to));
        return new SsPdu(out.flag(ackRequested).end().toBits());
    }

    /** A group assignment: a nested element, so it has an O-bit and P-bits but no M-bit. */
    record Group(
            Address identity,
            int attachmentMode,
            Optional<Integer> classOfUsage,
            Optional<MnemonicName> name,
            Optional<Bits> security,
            Optional<Bits> additional,
            Optional<Integer> visitorGssi) {
        private static final int MODE_WIDTH = 3;
        private static final int CLASS_WIDTH = 3;
        private static final int LENGTH_WIDTH = 6;

        static Group read(PduReader in) {
            Address identity = Address.readFlagged(in, "group");
            int mode = in.uint("attachment_mode", MODE_WIDTH);
            boolean oBit = in.optionals();
            return new Group(
                    identity,
                    mode,
                    number(in, oBit, "class_of_usage", CLASS_WIDTH),
                    in.optional(oBit, "mnemonic", MnemonicName::read),
                    information(in, oBit, "security_information"),
                    information(in, oBit, "additional_information"),
                    number(in, oBit, "v_gssi", Ssi.WIDTH));
        }

        void write(BitWriter out) {
            identity.writeFlagged(out);
            boolean oBit = Stream.of(classOfUsage, name, security, additional, visitorGssi)
                    .anyMatch(Optional::isPresent);
            out.uint(attachmentMode, MODE_WIDTH).flag(oBit);
            if (oBit) {
                out.optional(classOfUsage, (to, value) -> to.uint(value, CLASS_WIDTH))
                        .optional(name, (to, value) -> value.write(to))
                        .optional(security, Group::writeInformation)
                        .optional(additional, Group::writeInformation)
                        .optional(visitorGssi, (to, value) -> to.uint(value, Ssi.WIDTH));
            }
        }

        private static Optional<Integer> number(PduReader in, boolean oBit, String field, int width) {
            return in.optional(oBit, field, from -> from.uint(field, width));
        }

        private static Optional<Bits> information(PduReader in, boolean oBit, String field) {
            return in.optional(oBit, field, from -> {
                int length = from.uint(field, "_length", LENGTH_WIDTH) + 1;
                from.meaning("bits less one, as other stacks send it");
                return from.bits(field, length);
            });
        }

        private static void writeInformation(BitWriter out, Bits information) {
            out.uint(information.length() - 1, LENGTH_WIDTH).bits(information);
        }
    }
}
