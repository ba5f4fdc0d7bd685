package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

class ForwardingFilesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    private final Cf cf = rig.install(new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of())));

    @Test
    void rowsAreImportedInForceAndExportedAsTheyCame() throws IOException {
        load("ssi,unconditional,busy,no-reply,after\n1003,,speech=1004 data=901-2-1101,1001/+49123,12\n1002,1003,,,\n");
        List<List<String>> rows = new ArrayList<>();
        cf.rowKinds().get(0).export(DISPATCHER, rows::add);

        assertThat(rows)
                .containsExactly(
                        List.of("1002", "1003", "", "", "", ""),
                        List.of("1003", "", "speech=1004 data=901-2-1101", "1001/+49123", "", "12"));
        assertThat(rig.call(1001, 1002).radios(DSetup.class)).containsExactly(1003);
    }

    @Test
    void aBadRowIsNamedAndNothingIsImported() {
        assertThatThrownBy(() -> load("ssi,busy,after\n1004,1002,\n2001,1002,\n1001,3000,\n1002,1003,5\n"))
                .hasMessageContainingAll(
                        "row 3: 901-1-2001: groups and short data are forwarded only unconditionally",
                        "row 4: 901-1-1001: forward to another party that exists; in another network, write it as 901-2-1101",
                        "row 5: after");
        assertThat(rig.store().table("cf.forwardings").keys()).isEmpty();
    }

    private void load(String text) throws IOException {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("cf").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(cf);
        provisioner.importRows(
                DISPATCHER,
                "forwardings",
                Files.writeString(folder.resolve("rows.csv"), text),
                Provisioning.Options.PLAIN);
    }
}
