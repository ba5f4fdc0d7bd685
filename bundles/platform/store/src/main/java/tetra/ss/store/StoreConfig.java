package tetra.ss.store;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The store's settings. */
@ObjectClassDefinition(name = "tetra-ss store")
public @interface StoreConfig {
    @AttributeDefinition(description = "The SQLite file. It is made if it does not exist.")
    String file() default "data/tetra-ss/store.db";
}
