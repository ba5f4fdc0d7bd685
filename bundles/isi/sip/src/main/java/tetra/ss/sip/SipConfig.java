package tetra.ss.sip;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The link's settings. */
@ObjectClassDefinition(name = "tetra-ss SIP link")
public @interface SipConfig {
    @AttributeDefinition(
            required = false,
            description =
                    "One for each network: MNI tls://HOST:PORT CLASS CERTIFICATE_FILE [NEXT_CERTIFICATE_FILE], or MNI tcp://HOST:PORT CLASS. With none, nothing listens.")
    String[] peers() default {};

    @AttributeDefinition(
            description =
                    "Where to listen, and the address that connections leave from: tls://HOST:PORT or tcp://HOST:PORT")
    String listen() default "tls://127.0.0.1:5061";

    @AttributeDefinition(description = "This network's certificate, a PEM file")
    String certificate() default "";

    @AttributeDefinition(description = "Its private key, a PEM file in PKCS #8")
    String key() default "";

    @AttributeDefinition(description = "Longest SIP message", min = "1024", max = "1048576")
    int maxMessageBytes() default 16_384;

    @AttributeDefinition(description = "Most requests that one peer may send in a second", min = "1", max = "1000000")
    int maxRequestsPerSecond() default 2_000;

    @AttributeDefinition(description = "Most APDUs waiting to go to one peer", min = "1", max = "1000000")
    int maxQueued() default 10_000;

    @AttributeDefinition(
            description = "How long an APDU waits for a connection, and a request for its response",
            min = "50",
            max = "60000")
    int timeoutMillis() default 3_000;

    @AttributeDefinition(
            description = "Silence in a dialog after which OPTIONS is sent. An unconnected peer is dialled this often.",
            min = "50",
            max = "600000")
    int keepAliveMillis() default 15_000;
}
