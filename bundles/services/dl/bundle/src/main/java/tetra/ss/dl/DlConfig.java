package tetra.ss.dl;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Discreet Listening. */
@ObjectClassDefinition(name = "tetra-ss Discreet Listening")
public @interface DlConfig {
    @AttributeDefinition(
            description = "Whether DL's PDUs, whose layouts are all this project's design, may go on the air")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
