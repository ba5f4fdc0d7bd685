package tetra.ss.cw;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Call Waiting. */
@ObjectClassDefinition(name = "tetra-ss Call Waiting")
public @interface CwConfig {
    @AttributeDefinition(
            description = "The most calls that wait for one user. A further caller finds them busy.",
            min = "1",
            max = "7")
    int maxWaitingCalls() default 1;

    @AttributeDefinition(
            description = "How long a call waits before it is released; 0 for as long as the switch lets any call ring",
            min = "0",
            max = "600")
    int waitSeconds() default 0;

    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
