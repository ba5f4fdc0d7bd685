package tetra.ss.api.provisioning;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;

/**
 * A service whose profiles, of users and groups alike, are rows of its tables. The hooks run on core's thread, in order
 * for each party, and fail as {@link TableProfile} does.
 */
@ConsumerType
public interface MigratingTables extends SupplementaryService {
    /** Says which tables migrate. */
    TableProfile tableProfile();

    @Override
    default Optional<Bits> exportProfile(Tsi user) {
        return tableProfile().export(user);
    }

    @Override
    default CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return tableProfile().adopt(visitor, profile);
    }

    @Override
    default Optional<Bits> exportGroupProfile(Tsi group) {
        return tableProfile().export(group);
    }

    @Override
    default CompletionStage<Optional<Bits>> adoptGroupProfile(Tsi group, Optional<Bits> profile) {
        return tableProfile().adopt(group, profile);
    }
}
