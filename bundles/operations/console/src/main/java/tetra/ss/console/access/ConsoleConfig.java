package tetra.ss.console.access;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The console's settings. */
@ObjectClassDefinition(name = "tetra-ss console")
public @interface ConsoleConfig {
    @AttributeDefinition(
            description = "Lines made by tetra-ss console-login. With none, the Web Console is not served.",
            type = AttributeType.PASSWORD,
            required = false)
    @SafeValue("")
    String[] logins() default {};

    @AttributeDefinition(description = "The host names by which browsers may reach the console, without a port.")
    String[] hosts() default {"localhost", "127.0.0.1", "[::1]"};
}
