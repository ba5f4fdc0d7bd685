package tetra.ss.hold;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Call Hold. */
@ObjectClassDefinition(name = "tetra-ss Call Hold")
public @interface HoldConfig {
    @AttributeDefinition(
            description = "The most calls that a user may hold, unless they have a limit of their own",
            min = "0",
            max = "7")
    int maxHeldCalls() default 2;

    @AttributeDefinition(
            description = "How long a call stays on hold before it is released; 0 for no limit",
            min = "0",
            max = "86400")
    int holdSeconds() default 0;

    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
