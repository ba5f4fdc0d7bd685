package tetra.ss.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tetra.ss.api.store.Table;
import tetra.ss.example.Curfew;

class ExampleRestoreTest extends BackupScenario {
    @BeforeEach
    void installCurfew() {
        backups.addOwner(rig.install(new Curfew(rig.core())));
    }

    @Test
    void aCurfewComesBackFromABackUp() {
        Path file = backUpWithRow((byte) 1);
        assertThat(restore(file)).contains("curfew.users: 1 set");
        assertThat(rig.call(1001, 1002).radios()).containsExactly(1001);
    }

    @Test
    void aRowOfALaterFormatRefusesTheRestore() {
        Path file = backUpWithRow((byte) 2);
        assertThatThrownBy(() -> restore(file)).hasMessageContaining("curfew");
        assertThat(rig.call(1001, 1002).radios()).contains(1002);
    }

    private Path backUpWithRow(byte format) {
        Table users = rig.store().table("curfew.users");
        await(rig.store().commit(List.of(users.put(id(1001).packed(), new byte[] {format}))));
        Path file = backUp("b.zip");
        await(rig.store().commit(List.of(users.remove(id(1001).packed()))));
        return file;
    }
}
