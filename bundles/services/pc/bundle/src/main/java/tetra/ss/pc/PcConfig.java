package tetra.ss.pc;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Priority Call. */
@ObjectClassDefinition(name = "tetra-ss Priority Call")
public @interface PcConfig {
    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
