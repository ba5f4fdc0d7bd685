package tetra.ss.as;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Area Selection. */
@ObjectClassDefinition(name = "tetra-ss Area Selection")
public @interface AsConfig {
    @AttributeDefinition(
            description = "Whether to use our own additions to AS's PDUs, and to send a peer's layout unasked")
    @SafeValue("false")
    boolean provisionalPdus() default false;

    @AttributeDefinition(
            description = "Whether callers take part from outside the area; if not, their call is released")
    boolean inhibitForCaller() default true;

    @AttributeDefinition(description = "Whether a definition's important users take part from outside the area")
    boolean inhibitForImportantUsers() default true;

    @AttributeDefinition(description = "Whether a user who moves out of the area is released from the call")
    boolean restrictRestoration() default false;

    @AttributeDefinition(
            description = "How far a line in a PDU reaches on either side, in metres",
            min = "1",
            max = "100000")
    int lineMetres() default 5_000;
}
