package tetra.ss.boc;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Barring of Outgoing Calls. */
@ObjectClassDefinition(name = "tetra-ss Barring of Outgoing Calls")
public @interface BocConfig {
    @AttributeDefinition(
            description = "Whether calls of those who have a barring are rejected while the service is faulty")
    boolean rejectWhileFaulty() default false;

    @AttributeDefinition(description = "The external numbers that are never barred, with commas between them")
    String exemptNumbers() default "112";

    @AttributeDefinition(
            description = "Whether CALL BARRED and the migration profile, which are not the standard's, are sent")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
