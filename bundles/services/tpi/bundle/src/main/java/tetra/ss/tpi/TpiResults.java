package tetra.ss.tpi;

import java.util.Optional;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Results;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;

/** TPI's results, as the kit and the shell see them. */
enum TpiResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case ANY_REASON -> Result.Failure.ANY_REASON;
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case RANGE_NOT_SUPPORTED -> Result.Failure.RANGE_NOT_SUPPORTED;
            case INVALID_PDU -> Result.Failure.INVALID_CONTENTS;
            case NOT_SUBSCRIBED -> Result.Failure.NOT_SUBSCRIBED;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        if (!(result instanceof Result.Profile profile)) {
            return shell.words((Result.Failure) result);
        }
        ActivationState state = profile.state();
        return (profile.name().isEmpty() ? "no name" : profile.name()) + "; speech " + describe(shell, state.speech())
                + "; data " + describe(shell, state.data());
    }

    static Optional<Result> flawOf(MnemonicName name) {
        return name.flaw().map(flaw -> switch (flaw) {
            case UNSUPPORTED_SCHEME -> Result.Failure.SCHEME_NOT_SUPPORTED;
            case TOO_LONG -> Result.Failure.NAME_TOO_LONG;
            case MALFORMED -> Result.Failure.INVALID_CONTENTS;
        });
    }

    private static String describe(Shell shell, Optional<Delivery> delivery) {
        return delivery.map(set -> set.isActivated() ? "with " + shell.words(set) : "off")
                .orElse("not subscribed");
    }
}
