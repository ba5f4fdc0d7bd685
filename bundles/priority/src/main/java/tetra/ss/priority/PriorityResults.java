package tetra.ss.priority;

import java.util.Locale;
import java.util.Optional;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.priority.PriorityResult.Failure;
import tetra.ss.api.priority.PriorityResult.Profile;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.Results;
import tetra.ss.priority.pdu.PriorityLayouts.Outcome;

/** The results, as the kit, the shell and radios see them. */
record PriorityResults(Notation notation) implements Results<PriorityResult> {
    @Override
    public PriorityResult failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED, NOT_SUBSCRIBED -> Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Failure.UNKNOWN_IDENTITY;
            case RANGE_NOT_SUPPORTED, INVALID_PDU -> Failure.INVALID_PARAMETERS;
            case ANY_REASON -> Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(PriorityResult result) {
        return result instanceof Failure;
    }

    @Override
    public String describe(Shell shell, PriorityResult result) {
        if (!(result instanceof Profile profile)) {
            return words((Failure) result);
        }
        return describe(new Priorities(profile.speech(), profile.data()))
                + (profile.delivery() == Delivery.NOT_ASKED ? "" : "; delivery " + words(profile.delivery()));
    }

    String describe(Priorities priorities) {
        return priorities.speech().equals(priorities.data())
                ? describe(priorities.speech())
                : "speech " + describe(priorities.speech()) + "; data " + describe(priorities.data());
    }

    private String describe(Optional<Limits> limits) {
        return limits.map(notation::describe).orElse("not defined");
    }

    static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    static Outcome outcomeOf(PriorityResult result) {
        if (!(result instanceof Failure failure)) {
            return Outcome.ACCEPTED;
        }
        return switch (failure) {
            case ANY_REASON -> Outcome.FAILED;
            case NOT_AUTHORIZED -> Outcome.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Outcome.UNKNOWN_IDENTITY;
            case INVALID_PARAMETERS -> Outcome.INVALID_PARAMETERS;
            case INSUFFICIENT_INFORMATION -> Outcome.INSUFFICIENT_INFORMATION;
        };
    }
}
