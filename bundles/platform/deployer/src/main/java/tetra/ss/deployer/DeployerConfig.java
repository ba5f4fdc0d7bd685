package tetra.ss.deployer;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** The deployer's settings. */
@ObjectClassDefinition(name = "tetra-ss deployer")
public @interface DeployerConfig {
    @AttributeDefinition(
            description = "How long a new version is watched before it is committed",
            min = "0",
            max = "86400")
    int probationSeconds() default 60;

    @AttributeDefinition(
            description = "How often a new version may throw or hang on probation and still stay",
            min = "0")
    int toleratedFaults() default 0;

    @AttributeDefinition(
            description =
                    "How long a bundle may take to start or stop. Each service that comes or goes renews it, up to six times.",
            min = "1",
            max = "600")
    int activationSeconds() default 10;

    @AttributeDefinition(
            description = "A PEM file of certificates. Each jar must be signed under one. Empty allows unsigned jars.")
    // No such file can be read, so no jar is taken.
    @SafeValue("/dev/null/the setting is refused")
    String trustedCertificates() default "";

    @AttributeDefinition(description = "Jars dropped into this folder are deployed; empty for no such folder")
    String watchedFolder() default "data/tetra-ss/deploy";

    @AttributeDefinition(description = "Where the history and earlier versions are kept. They move with it.")
    String home() default "data/tetra-ss/deployer";
}
