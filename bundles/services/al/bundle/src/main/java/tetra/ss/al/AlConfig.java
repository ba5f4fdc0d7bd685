package tetra.ss.al;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.settings.SafeValue;

/** The settings of Ambience Listening. */
@ObjectClassDefinition(name = "tetra-ss Ambience Listening")
public @interface AlConfig {
    @AttributeDefinition(
            description =
                    "The PDUs that radios use. The draft has SS type 1, which now belongs to Call Identification.",
            options = {@Option(value = Dialect.CURRENT), @Option(value = Dialect.DRAFT)})
    String dialect() default Dialect.CURRENT;

    @AttributeDefinition(
            description =
                    "Whether PDUs of this project's design may go on the air, and another maker's may be sent unasked")
    @SafeValue("false")
    boolean provisionalPdus() default false;

    @AttributeDefinition(description = "Whether the affected user is told, by notification 25 in place of 3")
    @SafeValue("true")
    boolean tellAffectedUser() default false;

    @AttributeDefinition(description = "Longest call, from its invocation", min = "1", max = "86400")
    int maxDurationSeconds() default 600;
}
