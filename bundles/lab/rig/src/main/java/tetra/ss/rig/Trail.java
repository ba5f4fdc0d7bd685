package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.store.Store;

/** Reads an audit trail from the store, past core. */
public final class Trail {
    private Trail() {}

    /** Returns every record, having checked each one's number and seal. */
    public static List<AuditRecord> verified(Store store, Path keyFile) throws IOException {
        AuditChain chain = new AuditChain(Files.readString(keyFile));
        List<AuditRecord> records = new ArrayList<>();
        AuditHead head = AuditHead.EMPTY;
        for (String line : store.journal("audit").read(1, Integer.MAX_VALUE).values()) {
            AuditRecord found = AuditRecord.parse(line);
            assertThat(line)
                    .isEqualTo(chain.next(head, found.time(), found.event()).line());
            head = AuditHead.of(found);
            records.add(found);
        }
        return records;
    }
}
