package tetra.ss.cad;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Call Authorized by Dispatcher. */
@ObjectClassDefinition(name = "tetra-ss Call Authorized by Dispatcher")
public @interface CadConfig {
    @AttributeDefinition(description = "How long a call waits for a dispatcher", min = "1", max = "170")
    int waitSeconds() default 30;

    @AttributeDefinition(description = "Whether a call that no dispatcher answers goes on. Otherwise it is rejected.")
    @SafeValue("false")
    boolean unansweredCallsGoOn() default false;

    @AttributeDefinition(
            description = "The lowest call priority that needs no authorization. 15 is an emergency call.",
            min = "12",
            max = "15")
    int bypassPriority() default 15;

    @AttributeDefinition(
            description =
                    "Whether another maker's PDUs may be sent unasked, and profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
