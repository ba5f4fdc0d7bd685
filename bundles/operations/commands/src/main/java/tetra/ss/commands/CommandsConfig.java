package tetra.ss.commands;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The shell's settings. */
@ObjectClassDefinition(name = "tetra-ss commands")
public @interface CommandsConfig {
    @AttributeDefinition(
            description = "The identity that commands act as, and that the audit trail names. None by default.")
    @SafeValue("")
    String operator() default "";

    @AttributeDefinition(
            description = "Karaf logins that act as identities of their own, as in alice=9001, bob=9002."
                    + " Once it is set, other logins act as nobody.")
    @SafeValue("-=0")
    String logins() default "";

    @AttributeDefinition(
            description = "Whether ss:user may change that identity, for every shell session. Meant for labs.")
    @SafeValue("false")
    boolean allowUserChange() default false;
}
