package tetra.ss.ci;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Call Identification. */
@ObjectClassDefinition(name = "tetra-ss Call Identification")
public @interface CiConfig {
    @AttributeDefinition(
            description = "Whether the called party is told that a caller is hidden, even where neither has a profile")
    boolean notifyEveryRestriction() default false;

    @AttributeDefinition(
            description = "Whether a whole profile, in a layout of this project's design, may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
