package tetra.ss.tpi.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.when;
import static tetra.ss.tpi.api.Result.Failure.ANY_REASON;
import static tetra.ss.tpi.api.Result.Failure.INVALID_CONTENTS;
import static tetra.ss.tpi.api.Result.Failure.NAME_TOO_LONG;
import static tetra.ss.tpi.api.Result.Failure.NOT_AUTHORIZED;
import static tetra.ss.tpi.api.Result.Failure.NOT_SUBSCRIBED;
import static tetra.ss.tpi.api.Result.Failure.RANGE_NOT_SUPPORTED;
import static tetra.ss.tpi.api.Result.Failure.SCHEME_NOT_SUPPORTED;
import static tetra.ss.tpi.api.Result.Failure.UNKNOWN_IDENTITY;
import static tetra.ss.tpi.api.Result.Failure.UNKNOWN_NAME;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.kit.pdu.Element;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;

/** The information elements of clause 5.2.2. */
public final class TpiElements {
    /** Table 24's code points, in order. */
    private enum Asked {
        DEACTIVATE,
        ACTIVATE,
        NO_CHANGE;

        static Asked of(Optional<Delivery> half) {
            return half.map(set -> set.isActivated() ? ACTIVATE : DEACTIVATE).orElse(NO_CHANGE);
        }
    }

    private static final Element<Delivery> OPTIONS = Element.of(
            "options",
            f -> Delivery.activated(
                    f.type1(flag("send_name"), Delivery::sendsName),
                    f.type1(flag("send_priority"), Delivery::sendsPriority)));

    private static final Element<Optional<Delivery>> REQUEST_HALF =
            Element.of("request", f -> switch (f.type1(codes("activation", 2, Asked.values()), Asked::of)) {
                case DEACTIVATE -> Optional.of(Delivery.NOTHING);
                case ACTIVATE -> Optional.of(f.type1(OPTIONS, Optional::orElseThrow));
                case NO_CHANGE -> Optional.empty();
            });

    private static final Element<Optional<Delivery>> STATE_HALF = when(
            "subscribed",
            Element.of(
                    "state",
                    f -> f.type1(flag("activated"), Delivery::isActivated)
                            ? f.type1(OPTIONS, delivery -> delivery)
                            : Delivery.NOTHING));

    /** Table 24, with its conditional bits. The PDU tables' length of 8 is its greatest. */
    static final Element<ActivationRequest> ACTIVATION_REQUEST = Element.of(
            "activation_request",
            f -> new ActivationRequest(
                    f.type1(REQUEST_HALF.under("speech"), ActivationRequest::speech),
                    f.type1(REQUEST_HALF.under("data"), ActivationRequest::data)));

    /** Table 26, likewise. */
    static final Element<ActivationState> ACTIVATION_STATE = Element.of(
            "activation_state",
            f -> new ActivationState(
                    f.type1(STATE_HALF.under("speech"), ActivationState::speech),
                    f.type1(STATE_HALF.under("data"), ActivationState::data)));

    /** EN 300 392-9 table 23, by code. */
    public static final List<Result.Failure> GENERIC_CAUSES = List.of(
            ANY_REASON, NOT_AUTHORIZED, UNKNOWN_IDENTITY, RANGE_NOT_SUPPORTED, INVALID_CONTENTS, NOT_SUBSCRIBED);

    /** The same 3 bits mean different causes in each ACK. */
    static final Element<Result.Failure> ACTIVATION_FAILURE = causes(GENERIC_CAUSES.toArray(Result.Failure[]::new));

    /** Table 27. */
    static final Element<Result.Failure> DEFINITION_FAILURE = causesAboutNames(UNKNOWN_IDENTITY);

    /** Table 29. */
    static final Element<Result.Failure> INTERROGATION_FAILURE =
            causes(ANY_REASON, NOT_AUTHORIZED, RANGE_NOT_SUPPORTED, null, UNKNOWN_IDENTITY, INVALID_CONTENTS);

    /** Table 30. */
    static final Element<Result.Failure> BY_NAME_FAILURE = causesAboutNames(UNKNOWN_NAME);

    static final Element<Boolean> RESULT = flag("result");

    private TpiElements() {}

    /** The activation state after a success, and otherwise one of these causes. */
    static Element<Verdict> verdict(boolean accepted, Element<Result.Failure> causes) {
        return accepted
                ? ACTIVATION_STATE.map(Verdict.Accepted::new, verdict -> ((Verdict.Accepted) verdict).state())
                : causes.map(Verdict.Rejected::new, verdict -> ((Verdict.Rejected) verdict).cause());
    }

    private static Element<Result.Failure> causesAboutNames(Result.Failure unknown) {
        return causes(
                ANY_REASON,
                NOT_AUTHORIZED,
                RANGE_NOT_SUPPORTED,
                null,
                unknown,
                INVALID_CONTENTS,
                SCHEME_NOT_SUPPORTED,
                NAME_TOO_LONG);
    }

    private static Element<Result.Failure> causes(Result.@Nullable Failure... byCode) {
        return codes("failure_cause", 3, byCode);
    }
}
