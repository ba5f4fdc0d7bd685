package tetra.ss.example;

import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.codec.identity.Tsi;

/** Has the list restored from a back-up. Without this it would only be backed up. */
@Component(immediate = true)
public final class CurfewTables implements Restorable {
    @Override
    public String service() {
        return Curfew.DESCRIPTOR.name();
    }

    @Override
    public Set<String> tables() {
        return Set.of(CurfewList.TABLE);
    }

    @Override
    public Optional<Tsi> partyOf(String table, long key, byte[] value) {
        if (value.length != 1 || value[0] != CurfewList.FORMAT) {
            throw new IllegalArgumentException("a curfew is not in format " + CurfewList.FORMAT);
        }
        return Optional.of(Tsi.unpack(key));
    }
}
