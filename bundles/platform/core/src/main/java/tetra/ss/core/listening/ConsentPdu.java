package tetra.ss.core.listening;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/**
 * The provisional PDU in which one network asks another to consent to listening. No standard that this project could
 * read has one. It has its service's SS type and PDU type 31, then: step 2, reference 32, act 2, the asker, listener
 * and target, a flag and the group of a group call, and the permission as a count 7 and ASCII. An identity is SSI 24
 * and MNI 24.
 */
record ConsentPdu(Step step, Question question) {
    static final int PDU_TYPE = 31;

    private static final int CODE_WIDTH = 2;
    private static final int HALF_REFERENCE_WIDTH = 16;
    private static final int COUNT_WIDTH = 7;

    /** By code point. */
    enum Step {
        /** Asks for consent, or renews it. */
        ASK,
        YES,
        /** Refuses consent, or withdraws it. */
        NO,
        /** The listening is over. */
        END
    }

    /** By code point. */
    enum Act {
        LISTENING_CALL,
        ATTACHMENT,
        INTRUSION,
        FORCED_RELEASE;

        static Act of(Session.Role role) {
            return switch (role) {
                case OWNER -> LISTENING_CALL;
                case ATTACHED -> ATTACHMENT;
                case INTRUDER -> INTRUSION;
            };
        }
    }

    /**
     * What is asked. Every step repeats all of it, so that an answer cannot pass for that of another question.
     *
     * @param reference the number of the session in the asking network's audit trail
     */
    record Question(int reference, Act act, Access access, Optional<Tsi> group) {
        Question {
            // A network asks only for users whom it has authenticated, and the PDU says no more of them.
            access = new Access(
                    Requester.trusted(access.asker().identity()),
                    access.permission(),
                    access.listener(),
                    access.target());
        }

        void save(StateWriter out) {
            out.number(reference);
            out.constant(act);
            out.access(access);
            out.optional(group, out::identity);
        }

        static Question restore(StateReader in) {
            return new Question(in.integer(), in.constant(Act.class), in.access(), in.optional(in::identity));
        }
    }

    /** Returns nothing for a damaged one. */
    static Optional<ConsentPdu> decode(SsPdu pdu) {
        try {
            PduReader in = pdu.body("CONSENT");
            Step step = Step.values()[in.uint("step", CODE_WIDTH)];
            int reference = in.uint("reference", HALF_REFERENCE_WIDTH) << HALF_REFERENCE_WIDTH
                    | in.uint("reference", HALF_REFERENCE_WIDTH);
            Act act = Act.values()[in.uint("act", CODE_WIDTH)];
            Requester asker = Requester.trusted(identity(in));
            Tsi listener = identity(in);
            Tsi target = identity(in);
            Optional<Tsi> group = in.flag("group_call") ? Optional.of(identity(in)) : Optional.empty();
            StringBuilder permission = new StringBuilder();
            for (int left = in.uint("count", COUNT_WIDTH); left > 0; left--) {
                permission.append((char) in.uint("permission", Byte.SIZE));
            }
            in.end();
            Access access = new Access(asker, new Permission(permission.toString()), listener, target);
            return Optional.of(new ConsentPdu(step, new Question(reference, act, access, group)));
        } catch (DecodeException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    SsPdu encode(SsType type) {
        Access access = question.access();
        BitWriter out = SsPdu.header(type, PDU_TYPE)
                .uint(List.of(Step.values()).indexOf(step), CODE_WIDTH)
                .uint(question.reference() >>> HALF_REFERENCE_WIDTH, HALF_REFERENCE_WIDTH)
                .uint(question.reference() & 0xFFFF, HALF_REFERENCE_WIDTH)
                .uint(List.of(Act.values()).indexOf(question.act()), CODE_WIDTH);
        Stream.of(access.asker().identity(), access.listener(), access.target()).forEach(user -> write(out, user));
        out.flag(question.group().isPresent());
        question.group().ifPresent(group -> write(out, group));
        String permission = access.permission().name();
        out.uint(permission.length(), COUNT_WIDTH);
        permission.chars().forEach(letter -> out.uint(letter, Byte.SIZE));
        return new SsPdu(out.end().toBits());
    }

    private static Tsi identity(PduReader in) {
        int ssi = in.uint("ssi", Ssi.WIDTH);
        return Mni.read(in, "extension", "").tsi(ssi);
    }

    private static void write(BitWriter out, Tsi identity) {
        identity.mni().write(out.uint(identity.ssi(), Ssi.WIDTH));
    }
}
