package tetra.ss.al;

import java.time.Duration;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.ss.Notification;

/** {@link AlConfig}, in the service's own types. */
record AlSettings(Dialect dialect, boolean provisionalPdus, Notification notification, Duration timeLimit) {
    static AlSettings of(AlConfig config) {
        return new AlSettings(
                Dialect.named(config.dialect()),
                config.provisionalPdus(),
                config.tellAffectedUser() ? Notification.AL_CALL : Notification.AL_OPERATION,
                Duration.ofSeconds(config.maxDurationSeconds()));
    }
}
