package tetra.ss.core;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.licence.Entitlements;

/**
 * What the switch provides.
 *
 * @param callControl null while the switch offers none
 * @param entitlements null while there is no entitlement service
 * @param abilities null while the switch offers none
 */
public record Host(
        Directory directory,
        Downlink downlink,
        SwitchClock clock,
        Supplier<@Nullable CallControl> callControl,
        Supplier<@Nullable Entitlements> entitlements,
        Supplier<@Nullable HostAbilities> abilities) {
    /** Describes a switch that has no optional abilities. */
    public Host(
            Directory directory,
            Downlink downlink,
            SwitchClock clock,
            Supplier<@Nullable CallControl> callControl,
            Supplier<@Nullable Entitlements> entitlements) {
        this(directory, downlink, clock, callControl, entitlements, () -> null);
    }
}
