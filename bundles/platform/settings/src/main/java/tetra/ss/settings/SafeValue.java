package tetra.ss.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * What a setting is taken to be while its value is refused or its key is misspelt. Put it where keeping the last good
 * value could leave listening covert, or the system more open than the operator meant.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SafeValue {
    /** The value, as an operator would write it. */
    String value();
}
