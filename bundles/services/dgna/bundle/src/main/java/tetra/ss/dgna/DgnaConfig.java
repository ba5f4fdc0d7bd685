package tetra.ss.dgna;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Dynamic Group Number Assignment. */
@ObjectClassDefinition(name = "tetra-ss Dynamic Group Number Assignment")
public @interface DgnaConfig {
    @AttributeDefinition(description = "The most PDUs that are sent to radios in a second", min = "1", max = "10000")
    int pdusPerSecond() default 200;

    @AttributeDefinition(description = "How long a radio in reach has to acknowledge", min = "1", max = "3600")
    int retrySeconds() default 30;

    @AttributeDefinition(
            description = "How often a silent radio is tried, until it next registers",
            min = "1",
            max = "100")
    int attempts() default 3;

    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
