package tetra.ss.dl;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Set;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.Results;

/** DL's results, as the kit, the shell and the audit trail see them. */
enum DlResults implements Results<ActivationResult> {
    INSTANCE;

    static String words(Set<? extends Enum<?>> constants) {
        return constants.stream()
                .sorted()
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(joining(" and "));
    }

    @Override
    public ActivationResult failure(FailureCause cause) {
        return ActivationResult.of(
                switch (cause) {
                    case ANY_REASON -> Outcome.ANY_REASON;
                    case NOT_AUTHORIZED -> Outcome.NOT_AUTHORIZED;
                    case UNKNOWN_IDENTITY -> Outcome.UNKNOWN_IDENTITY;
                    case RANGE_NOT_SUPPORTED -> Outcome.RANGE_NOT_SUPPORTED;
                    case INVALID_PDU -> Outcome.INVALID_CONTENTS;
                    case NOT_SUBSCRIBED -> Outcome.NOT_SUBSCRIBED;
                });
    }

    @Override
    public boolean isFailure(ActivationResult result) {
        return result.outcome() != Outcome.DONE;
    }

    @Override
    public String describe(Shell shell, ActivationResult result) {
        if (isFailure(result)) {
            return shell.words(result.outcome());
        }
        return result.activation().map(found -> describe(shell, found)).orElse("not watched")
                + result.activatedBy()
                        .map(other -> ", set by " + shell.show(other))
                        .orElse("");
    }

    private static String describe(Shell shell, Activation activation) {
        return describe(activation)
                + activation
                        .monitor()
                        .map(other -> ", monitor " + shell.show(other))
                        .orElse("");
    }

    /** Leaves out the monitor. */
    static String describe(Activation activation) {
        Watch watch = activation.watch();
        return "watched for " + words(watch.traffic())
                + activation
                        .basicService()
                        .map(only -> ", basic service " + only.code() + " (" + only + ")")
                        .orElse("")
                + (watch.calls() == Watch.Calls.GROUP_ONLY ? ", in group calls only" : "")
                + ", joining " + words(Set.of(watch.joining()))
                + (watch.delaySeconds() > 0 ? " within " + watch.delaySeconds() + " s" : "")
                + (activation.priority() == Activation.AccessPriority.LOW
                        ? ""
                        : ", priority " + words(Set.of(activation.priority())));
    }
}
