package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.identity.Tsi;

/**
 * A short data or status message that names an area, without its contents. Immutable.
 *
 * @param recipient a user or group
 * @param areaSelection 1 to 15 from U-SDS-DATA or U-STATUS, or up to 255 from another network
 * @param emergency whether it is the emergency status, which no area limits
 */
public record ShortData(Tsi sender, Tsi recipient, int areaSelection, boolean emergency) {
    public ShortData {
        requireNonNull(sender, "sender");
        requireNonNull(recipient, "recipient");
        if (areaSelection >>> Byte.SIZE != 0) {
            throw new IllegalArgumentException("area selection " + areaSelection + " does not fit 8 bits");
        }
    }

    /** Names nobody, so that it can be logged. */
    @Override
    public String toString() {
        return "short data in area " + areaSelection;
    }
}
