package tetra.ss.core.request;

import java.util.Set;
import tetra.ss.api.service.Action;
import tetra.ss.codec.ss.SsType;

/** EN 300 392-9 table 28: which actions need an authenticated user. */
final class AuthenticationRules {
    private static final Set<SsType> FOR_ACTIVATION =
            Set.of(SsType.CF, SsType.LSC, SsType.CAD, SsType.PC, SsType.LE, SsType.BOC, SsType.BIC);
    private static final Set<SsType> FOR_DEFINITION = Set.of(
            SsType.CF,
            SsType.LSC,
            SsType.SNA,
            SsType.AS,
            SsType.AP,
            SsType.PC,
            SsType.LE,
            SsType.BOC,
            SsType.BIC,
            SsType.DGNA,
            SsType.CRT);
    private static final Set<SsType> NOT_FOR_INTERROGATION = Set.of(SsType.CI, SsType.CR);

    private AuthenticationRules() {}

    static boolean require(SsType type, Action action) {
        // The table stops before DOTAM and the proprietary types; their management is taken to need it.
        boolean unlisted = type.code() > SsType.CRT.code();
        return switch (action) {
            case ACTIVATION -> unlisted || FOR_ACTIVATION.contains(type);
            case DEFINITION -> unlisted || FOR_DEFINITION.contains(type);
            case INTERROGATION -> !NOT_FOR_INTERROGATION.contains(type);
            case INVOCATION, OPERATION, TERMINATION -> false;
        };
    }
}
