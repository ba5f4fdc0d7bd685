package tetra.ss.core;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.settings.SafeValue;

/** Core's settings. */
@ObjectClassDefinition(name = "tetra-ss core")
public @interface CoreConfig {
    @AttributeDefinition(
            description = "How long requests and call events wait for a service that has gone away, as in an update",
            min = "0",
            max = "60000")
    int holdMillis() default 2_000;

    @AttributeDefinition(
            description = "How long listening goes on, and requests wait, while core or the store is being replaced",
            min = "0",
            max = "600000")
    int handoverMillis() default 15_000;

    @AttributeDefinition(
            description = "How long a service's hook may run before it is abandoned",
            min = "40",
            max = "60000")
    int hangMillis() default 500;

    @AttributeDefinition(
            description = "How long a request may wait for the store or the switch before it is refused",
            min = "100",
            max = "600000")
    int requestTimeoutMillis() default 10_000;

    @AttributeDefinition(
            description = "How long a request waits for another network before it gets \"ISI problem\"",
            min = "100",
            max = "600000")
    int isiTimeoutMillis() default 15_000;

    @AttributeDefinition(
            description = "Most requests and events in core at once; half of them can be held",
            min = "4",
            max = "1000000")
    int maxWaiting() default 100_000;

    @AttributeDefinition(description = "Most identities in one request", min = "1", max = "2047")
    int maxIdentities() default 1_024;

    @AttributeDefinition(
            description = "Requests a second from one radio, which may save up ten seconds' worth; 0 for no limit",
            min = "0",
            max = "100000")
    int radioRequestsPerSecond() default 10;

    @AttributeDefinition(description = "Whether authentication counts in a class 1 cell, which has no encryption")
    @SafeValue("false")
    boolean trustClass1() default true;

    @AttributeDefinition(
            description = "Whether a peer may pass on the requests of a third network's user, who is visiting it")
    @SafeValue("false")
    boolean trustPeersVisitors() default true;

    @AttributeDefinition(
            description = "Whether to reject a call that names an area when Area Selection cannot be given")
    boolean rejectWithoutAreaSelection() default false;

    @AttributeDefinition(
            description = "Services that get the PDUs of an SS type that another service has too",
            required = false)
    String[] preferredServices() default {};

    @AttributeDefinition(
            description = "The audit trail's key, made at the first start. After a change it is copied there.")
    String auditKeyFile() default "data/tetra-ss/audit.key";

    @AttributeDefinition(
            description = "Where this node notes how far the store has got. Empty for a file beside the audit key.",
            required = false)
    String checkpointFile() default "";

    @AttributeDefinition(
            description = "Where archived audit records are kept. Empty for audit-archive beside the audit key.",
            required = false)
    String auditArchiveFolder() default "";

    @AttributeDefinition(
            description = "Audit records older than this move into the archive folder; 0 for never",
            min = "0",
            max = "36500")
    int auditArchiveAfterDays() default 0;
}
