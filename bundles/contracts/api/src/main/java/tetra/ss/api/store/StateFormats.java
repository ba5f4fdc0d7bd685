package tetra.ss.api.store;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.annotation.bundle.Attribute;
import org.osgi.annotation.bundle.Capability;

/**
 * Declares, in a bundle's manifest, the formats of the state that it keeps. The deployer refuses a version that cannot
 * read what is stored, or that writes what the running version could not read after a rollback.
 *
 * <p>So change a format in two releases: the first learns to read it, and the second begins to write it. A format number
 * is the first byte of a value, and is counted across all of the owner's tables, durable and live.
 */
@Capability(namespace = StateFormats.NAMESPACE)
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.PACKAGE})
public @interface StateFormats {
    /** The namespace of the capability. */
    String NAMESPACE = "tetra.ss.state";

    /** A service's name, for all its tables, or the full name of one table. */
    @Attribute
    String owner();

    /** Every format that this version reads. */
    @Attribute
    int[] reads();

    /** Every format that this version writes. */
    @Attribute
    int[] writes();
}
