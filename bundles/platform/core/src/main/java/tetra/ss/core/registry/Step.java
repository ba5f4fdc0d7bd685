package tetra.ss.core.registry;

import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Place;

/**
 * One visit in deciding an event.
 *
 * @param place of table 1; null for the visit after the table
 * @param hasHook false if the service is visited only for its PDUs
 * @param inPlainEvents when a plain event makes the visit; null for never
 */
public record Step(
        ServiceSlot slot,
        @Nullable Place place,
        boolean hasHook,
        @Nullable HookCondition inPlainEvents) {}
