package tetra.ss.api.call;

import org.jspecify.annotations.Nullable;

/**
 * What one service asks of others for a call or message, as a short number's definition does. Core skips the places
 * that an option overrides, and the services that the other options name read them. Later releases may add options.
 */
public enum CallOption {
    OVERRIDE_OUTGOING_CAD(Place.OUTGOING_CAD),
    OVERRIDE_BOC(Place.OUTGOING_BOC),
    OVERRIDE_INCOMING_CAD(Place.INCOMING_CAD),
    OVERRIDE_BIC(Place.INCOMING_BIC),
    OVERRIDE_CLIR(null),
    INVOKE_COLP(null),
    INVOKE_TPI(null),
    INVOKE_TPI_NAME(null),
    INVOKE_TPI_PRIORITY(null);

    private final @Nullable Place overridden;

    CallOption(@Nullable Place overridden) {
        this.overridden = overridden;
    }

    /** Tells whether this option has a place of table 1 skipped. */
    public boolean overrides(Place place) {
        return place == overridden;
    }
}
