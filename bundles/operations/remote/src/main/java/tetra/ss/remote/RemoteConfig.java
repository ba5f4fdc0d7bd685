package tetra.ss.remote;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** Where the remote API is served, and its limits. */
@ObjectClassDefinition(name = "tetra-ss remote API")
public @interface RemoteConfig {
    @AttributeDefinition(description = "The TCP port; 0 serves nothing", min = "0", max = "65535")
    int port() default 0;

    @AttributeDefinition(description = "The address to listen on. Any but loopback needs keyStore.")
    @SafeValue("127.0.0.1")
    String address() default "127.0.0.1";

    @AttributeDefinition(
            description = "A PKCS #12 file with the server's key and certificate. With it, only TLS is served.")
    String keyStore() default "";

    @AttributeDefinition(description = "A file that holds the key store's password")
    String keyStorePasswordFile() default "";

    @AttributeDefinition(
            description = "Each token's steady rate. Two seconds' worth may come at once.",
            min = "1",
            max = "100000")
    int requestsPerSecond() default 500;

    @AttributeDefinition(description = "The largest JSON body", min = "1024", max = "16777216")
    int maxBodyBytes() default 1_048_576;

    @AttributeDefinition(description = "The largest file to import", min = "1024", max = "1073741824")
    int maxImportBytes() default 67_108_864;

    @AttributeDefinition(
            description = "How long a request waits for a service, or core, that is being upgraded",
            min = "0",
            max = "120000")
    int holdMillis() default 20_000;
}
