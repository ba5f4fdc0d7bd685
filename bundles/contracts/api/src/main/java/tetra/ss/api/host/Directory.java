package tetra.ss.api.host;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/** The switch's subscriber data. Every host registers one. */
@ConsumerType
public interface Directory {
    /** What an identity stands for. */
    enum Kind {
        USER,
        GROUP,
        UNKNOWN
    }

    /** Returns this network's identity, which never changes. */
    Mni network();

    /** Tells what an identity stands for. */
    Kind kindOf(Tsi identity);

    /** Tells whether a user belongs to a group. */
    boolean isMember(Tsi user, Tsi group);

    /** Tells whether a user or group is provided with a service for that kind of call. */
    boolean subscribes(Tsi identity, SsType service, Traffic traffic);

    /** Translates one of a user's short numbers (SS-SNA). By default there are none. */
    default Optional<Tsi> shortNumber(Tsi user, int number) {
        return Optional.empty();
    }
}
