package tetra.ss.tpi.pdu;

import static tetra.ss.tpi.api.Result.Failure.ANY_REASON;
import static tetra.ss.tpi.api.Result.Failure.INVALID_CONTENTS;
import static tetra.ss.tpi.api.Result.Failure.NAME_TOO_LONG;
import static tetra.ss.tpi.api.Result.Failure.NOT_AUTHORIZED;
import static tetra.ss.tpi.api.Result.Failure.NOT_SUBSCRIBED;
import static tetra.ss.tpi.api.Result.Failure.RANGE_NOT_SUPPORTED;
import static tetra.ss.tpi.api.Result.Failure.SCHEME_NOT_SUPPORTED;
import static tetra.ss.tpi.api.Result.Failure.UNKNOWN_IDENTITY;
import static tetra.ss.tpi.api.Result.Failure.UNKNOWN_NAME;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Result;

/** How every ACK ends: with the activation state after a success, or with a cause. Equal verdicts share an ACK. */
public sealed interface Verdict {
    /** Success. */
    record Accepted(ActivationState state) implements Verdict {}

    /** Failure. */
    record Rejected(Result.Failure cause) implements Verdict {}

    static Verdict of(Result result) {
        return result instanceof Result.Profile profile
                ? new Accepted(profile.state())
                : new Rejected((Result.Failure) result);
    }

    default boolean isAccepted() {
        return this instanceof Accepted;
    }

    /** The same 3 bits mean different causes in each ACK. */
    enum Causes {
        /** EN 300 392-9 table 23. */
        ACTIVATE(ANY_REASON, NOT_AUTHORIZED, UNKNOWN_IDENTITY, RANGE_NOT_SUPPORTED, INVALID_CONTENTS, NOT_SUBSCRIBED),
        /** Table 27. */
        DEFINE(
                ANY_REASON,
                NOT_AUTHORIZED,
                RANGE_NOT_SUPPORTED,
                null,
                UNKNOWN_IDENTITY,
                INVALID_CONTENTS,
                SCHEME_NOT_SUPPORTED,
                NAME_TOO_LONG),
        /** Table 29. */
        INTERROGATE(ANY_REASON, NOT_AUTHORIZED, RANGE_NOT_SUPPORTED, null, UNKNOWN_IDENTITY, INVALID_CONTENTS),
        /** Table 30. */
        BY_NAME(
                ANY_REASON,
                NOT_AUTHORIZED,
                RANGE_NOT_SUPPORTED,
                null,
                UNKNOWN_NAME,
                INVALID_CONTENTS,
                SCHEME_NOT_SUPPORTED,
                NAME_TOO_LONG);

        private static final String FIELD = "failure_cause";
        private static final int WIDTH = 3;

        @SuppressWarnings("ImmutableEnumChecker") // never changed
        private final List<Result.@Nullable Failure> byCode;

        Causes(Result.@Nullable Failure... byCode) {
            this.byCode = Arrays.asList(byCode);
        }

        Verdict read(PduReader in, boolean accepted) {
            if (accepted) {
                return new Accepted(Activations.readState(in));
            }
            int code = in.uint(FIELD, WIDTH);
            Result.Failure cause = code < byCode.size() ? byCode.get(code) : null;
            if (cause == null) {
                throw in.invalid(FIELD, "value " + code + " is reserved");
            }
            return new Rejected(in.meaning(cause));
        }

        void check(Verdict verdict) {
            if (verdict instanceof Rejected rejected && !byCode.contains(rejected.cause())) {
                throw new IllegalArgumentException("this ACK has no cause " + rejected.cause());
            }
        }

        void write(BitWriter out, Verdict verdict) {
            if (verdict instanceof Accepted accepted) {
                Activations.write(out, accepted.state());
            } else {
                out.uint(byCode.indexOf(((Rejected) verdict).cause()), WIDTH);
            }
        }
    }
}
