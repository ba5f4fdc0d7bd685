package tetra.ss.tpi;

import java.util.Locale;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Why a row of an import is refused, in the operator's words. */
final class Causes {
    private Causes() {}

    static String of(Result.Failure failure, Tsi party) {
        return switch (failure) {
            case NOT_AUTHORIZED -> "not authorized: that needs " + TalkingPartyIdentification.MANAGE + " over " + party;
            case UNKNOWN_IDENTITY -> "unknown identity: " + party + " is no user or group of this network";
            case INVALID_CONTENTS -> party + " is a group, and only users have names";
            case NOT_SUBSCRIBED -> party + " is not subscribed to TPI for those calls";
            default -> party + ": " + failure.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
    }
}
