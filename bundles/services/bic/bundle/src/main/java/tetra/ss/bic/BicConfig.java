package tetra.ss.bic;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Barring of Incoming Calls. */
@ObjectClassDefinition(name = "tetra-ss Barring of Incoming Calls")
public @interface BicConfig {
    @AttributeDefinition(
            description = "Whether calls to those who have a barring are rejected while the service is faulty")
    boolean rejectWhileFaulty() default false;

    @AttributeDefinition(description = "The external numbers that are never barred, with commas between them")
    String exemptNumbers() default "112";

    @AttributeDefinition(
            description = "Whether CALL BARRED and the migration profile, which are not the standard's, are sent")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
