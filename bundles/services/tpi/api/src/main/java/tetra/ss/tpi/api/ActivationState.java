package tetra.ss.tpi.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;

/** What is set for speech calls and for data calls (table 26). An empty half means not subscribed. Immutable. */
public record ActivationState(Optional<Delivery> speech, Optional<Delivery> data) {
    public ActivationState {
        requireNonNull(speech, "speech");
        requireNonNull(data, "data");
    }
}
