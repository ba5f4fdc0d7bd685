package tetra.ss.licence;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The licence bundle's settings. */
@ObjectClassDefinition(name = "tetra-ss licences")
public @interface LicenceConfig {
    @AttributeDefinition(description = "The folder that licence files are dropped into")
    String folder() default "etc/tetra-ss/licences";

    @AttributeDefinition(description = "A PEM file with the public keys of those who may sign licences")
    String trust() default "etc/tetra-ss/licence-trust.pem";
}
