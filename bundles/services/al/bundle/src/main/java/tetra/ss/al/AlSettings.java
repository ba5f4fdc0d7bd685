package tetra.ss.al;

import java.time.Duration;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.ss.Notification;

/** {@link AlConfig}, checked as a whole. */
record AlSettings(Dialect dialect, Notification notification, Duration timeLimit) {
    static AlSettings of(AlConfig config) {
        Duration limit = Duration.ofSeconds(config.maxDurationSeconds());
        if (limit.toSeconds() < 1 || limit.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(
                    "maxDurationSeconds is " + limit.toSeconds() + ", but must be 1 to 86400");
        }
        return new AlSettings(
                new Dialect(config.dialect(), config.provisionalPdus()),
                config.tellAffectedUser() ? Notification.AL_CALL : Notification.AL_OPERATION,
                limit);
    }
}
