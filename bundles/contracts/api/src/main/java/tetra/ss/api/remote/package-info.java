/**
 * What a service offers through the remote API: routes and events. A service states them in Java types, and the remote
 * API's bundle derives the JSON and its OpenAPI description.
 *
 * <p>Requests, results and events are records. A record's components may be booleans, numbers, strings, enums, further
 * records, sealed interfaces of records and enums, and {@code Optional}, {@code List}, {@code Set} and {@code Map} of
 * those. They may also be {@code Tsi}, {@code Ssi}, {@code Mni}, {@code IdentityRange}, {@code MnemonicName}, {@code
 * Permission}, {@code Instant}, {@code Duration} and {@link tetra.ss.api.remote.JsonDocument}, and in results {@code
 * Call} and {@code Coverage}. A client may leave out an {@code Optional}, a boolean or a collection.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.api.remote;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
