package tetra.ss.store;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import tetra.ss.store.postgres.PostgresStore;

/** The store's settings. */
@ObjectClassDefinition(name = "tetra-ss store")
public @interface StoreConfig {

    @AttributeDefinition(description = "The SQLite file. It is made if it does not exist.")
    String file() default "data/tetra-ss/store.db";

    @AttributeDefinition(
            description = "A PostgreSQL JDBC URL, for a store that several nodes share. Empty for the SQLite file.",
            type = AttributeType.PASSWORD,
            required = false)
    String url() default "";

    @AttributeDefinition(
            description =
                    "This node's name in a shared store. Empty for the one in node.name beside the SQLite file, which is made once.",
            required = false)
    String node() default "";

    @AttributeDefinition(
            description = "How long PostgreSQL may be silent before it counts as down.",
            min = "" + PostgresStore.MIN_TIMEOUT_MILLIS,
            max = "" + PostgresStore.MAX_TIMEOUT_MILLIS)
    int timeoutMillis() default PostgresStore.DEFAULT_TIMEOUT_MILLIS;
}
