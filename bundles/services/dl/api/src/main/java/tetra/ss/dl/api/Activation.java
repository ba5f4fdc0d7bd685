package tetra.ss.dl.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Tsi;

/**
 * A watch with all parameters of the ACTIVATE request (EN 300 392-12-20, 4.3.1). Immutable.
 *
 * @param monitor who is told of the calls and hears them; empty for the user who asks
 * @param priority the monitors of one call are told of it in this order, the highest first
 * @param basicService the only one that is watched among those of its kind, speech or data; empty for all
 */
public record Activation(
        Watch watch, Optional<Tsi> monitor, AccessPriority priority, Optional<BasicService> basicService) {
    /** The access priority of EN 300 392-9, lowest first. */
    public enum AccessPriority {
        LOW,
        HIGH,
        EMERGENCY
    }

    public Activation {
        requireNonNull(watch, "watch");
        requireNonNull(monitor, "monitor");
        requireNonNull(priority, "priority");
        if (basicService.isPresent() && !watch.traffic().contains(Traffic.of(basicService.get()))) {
            throw new IllegalArgumentException("the basic service is of a kind that the watch does not cover");
        }
    }

    /** Returns a user's own watch, at low priority and on every basic service. */
    public static Activation of(Watch watch) {
        return new Activation(watch, Optional.empty(), AccessPriority.LOW, Optional.empty());
    }

    /** Returns the same for another monitor, or with none for the user who asks. */
    public Activation withMonitor(Optional<Tsi> other) {
        return new Activation(watch, other, priority, basicService);
    }

    /** Tells whether a call of the watched party counts. */
    public boolean covers(Call call) {
        return watch.covers(call)
                && basicService
                        .filter(only -> only.isSpeech() == call.service().isSpeech())
                        .map(call.service()::equals)
                        .orElse(true);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "an activation of " + watch;
    }
}
