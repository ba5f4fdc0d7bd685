package tetra.ss.as;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Area Selection. */
@ObjectClassDefinition(name = "tetra-ss Area Selection")
public @interface AsConfig {
    @AttributeDefinition(description = "Whether to send and accept AS PDUs, whose layouts are not the standard's")
    @SafeValue("false")
    boolean provisionalPdus() default false;

    @AttributeDefinition(
            description = "Whether callers take part from outside the area; if not, their call is released")
    boolean inhibitForCaller() default true;

    @AttributeDefinition(description = "Whether a definition's important users take part from outside the area")
    boolean inhibitForImportantUsers() default true;

    @AttributeDefinition(description = "Whether a user who moves out of the area is released from the call")
    boolean restrictRestoration() default false;
}
