package tetra.ss.lab;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The lab's settings. */
@ObjectClassDefinition(name = "tetra-ss lab")
public @interface LabConfig {
    @AttributeDefinition(
            description = "The network file; empty for the default network. A new file must be of the same network.")
    String network() default "";

    @AttributeDefinition(
            description = "Room for Facility elements in D-TX GRANTED and D-TX INTERRUPT, in bits; -1 for no limit",
            min = "-1")
    int grantBitBudget() default -1;
}
