package tetra.ss.ppc;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The settings of Pre-emptive Priority Call. */
@ObjectClassDefinition(name = "tetra-ss Pre-emptive Priority Call")
public @interface PpcConfig {
    @AttributeDefinition(description = "How long users are warned before they are pre-empted", min = "0", max = "10")
    int warningSeconds() default 3;

    @AttributeDefinition(
            description =
                    "The limit of those with no definition. With 0, their calls keep any priority but pre-empt nobody.",
            min = "0",
            max = "15")
    @SafeValue("0")
    int defaultPriority() default 0;

    @AttributeDefinition(
            description = "Whether a call from another network may pre-empt here with the priority that it brings")
    @SafeValue("false")
    boolean trustOtherNetworks() default false;

    @AttributeDefinition(description = "Whether a group call is told which user was pre-empted from it")
    @SafeValue("false")
    boolean namePreEmptedUser() default false;

    @AttributeDefinition(description = "Whether profiles of this project's design may go to other networks")
    @SafeValue("false")
    boolean provisionalPdus() default false;
}
