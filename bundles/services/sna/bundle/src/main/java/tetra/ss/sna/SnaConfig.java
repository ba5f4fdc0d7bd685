package tetra.ss.sna;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Short Number Addressing. */
@ObjectClassDefinition(name = "tetra-ss Short Number Addressing")
public @interface SnaConfig {
    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
