/**
 * Strict reading of a component's settings; start at {@link tetra.ss.settings.CheckedConfig}. Each bundle embeds its own
 * copy with {@code -conditionalpackage: tetra.ss.settings}.
 */
@NullMarked
package tetra.ss.settings;

import org.jspecify.annotations.NullMarked;
