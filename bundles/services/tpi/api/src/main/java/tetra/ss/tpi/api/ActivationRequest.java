package tetra.ss.tpi.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.api.call.Traffic;

/** What to set for speech calls and for data calls (table 24). An empty half means no change. Immutable. */
public record ActivationRequest(Optional<Delivery> speech, Optional<Delivery> data) {
    public ActivationRequest {
        requireNonNull(speech, "speech");
        requireNonNull(data, "data");
    }

    /** Returns a request that sets both kinds of call alike. */
    public static ActivationRequest both(Delivery delivery) {
        return new ActivationRequest(Optional.of(delivery), Optional.of(delivery));
    }

    /** Returns one half. */
    public Optional<Delivery> of(Traffic traffic) {
        return traffic == Traffic.SPEECH ? speech : data;
    }
}
