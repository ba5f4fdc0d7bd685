package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.RefusedException;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.sna.Sna;
import tetra.ss.sna.SnaConfig;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.Result;
import tetra.ss.sna.api.ShortNumberAddressing;

/** A party's short numbers are many rows of a file, and one stored value. */
class SnaFilesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Sna sna = rig.install(new Sna(rig.runtime(), Configs.of(SnaConfig.class, Map.of())));
    private final Provisioner provisioner =
            new Provisioner(rig.lab().network(), rig.core().grants(), rig.clock());

    @Test
    void anImportDoesNotUndoAChangeThatIsMadeWhileItRuns() throws IOException {
        provisioner.addSource(sna);
        rig.grant(9001, ShortNumberAddressing.MANAGE, "all");
        Path file = Files.writeString(rig.folder().resolve("numbers.csv"), "ssi,number,to\n1001,1,1002\n1001,2,1003\n");
        Entry meanwhile = Entry.of(9, id(1004));

        rig.store().whenPrepared(() -> await(sna.define(DISPATCHER, ids(1001), meanwhile, false)));
        assertThatThrownBy(() -> load(file)).isInstanceOf(RefusedException.class);
        rig.store().whenPrepared(() -> {});
        load(file);

        assertThat(await(sna.interrogate(DISPATCHER, ids(1001))))
                .containsExactly(
                        new Result.ShortNumbers(List.of(Entry.of(1, id(1002)), Entry.of(2, id(1003)), meanwhile)));
    }

    private void load(Path file) {
        provisioner.importRows(DISPATCHER, "short-numbers", file, Provisioning.Options.PLAIN);
    }
}
