package tetra.ss.cf;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Call Forwarding. */
@ObjectClassDefinition(name = "tetra-ss Call Forwarding")
public @interface CfConfig {
    @AttributeDefinition(description = "The most diversions of one call or message", min = "1", max = "15")
    int maxDiversions() default 5;

    @AttributeDefinition(
            description = "How long a radio rings before forwarding on no reply, unless its user has set a time",
            min = "1",
            max = "300")
    int noReplySeconds() default 20;

    @AttributeDefinition(
            description =
                    "Whether another maker's PDUs may be sent unasked, and profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
