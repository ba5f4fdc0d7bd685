package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.kit.KitService;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.sna.api.ShortNumberAddressing;

class ShortNumberFilesTest {
    private static final String HEADING = "ssi,number,to,external_number,options\n";

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway");

    private final Operator operator = new Operator(rig);
    private final KitService sna = operator.install(Service.SNA);

    @Test
    void severalRowsOfOnePartyAddToWhatItHas() throws IOException {
        operator.run("sna:define 1001 1 1002");
        operator.run("sna:define 1001 2 1002");
        operator.run("sna:define 1001 3 1002");

        load(HEADING + "1001,9,1004,,\n1002,9,1003,,\n1001,2,,,\n1001,3,2001,,\n1001,0,1003,,\n");

        assertThat(exported())
                .containsExactly("1001,0,1003,,", "1001,1,1002,,", "1001,3,2001,,", "1001,9,1004,,", "1002,9,1003,,");
        assertThat(rig.call(1001, Setup.toShortNumber(9)).radios(DSetup.class)).containsExactly(1004);
    }

    @Test
    void anExportChangesNothingWhenItIsImportedAndBringsBackWhatWasRemoved() throws IOException {
        operator.run("sna:define 1001 0 8000 number=+4930123");
        operator.run("sna:define 1001 7 8000 number=0301*#");
        operator.run("sna:define 1001 255 901-2-1101 override-boc invoke-tpi invoke-tpi-name");
        operator.run("sna:define 2001 7 1003");
        String defined = operator.run("sna:interrogate 1001,2001");
        String file = export();
        int records = rig.audit().size();

        load(file);
        assertThat(rig.audit()).as("records of a change").hasSize(records);
        assertThat(export()).isEqualTo(file);

        operator.run("sna:remove 1001,2001");
        assertThat(exported()).isEmpty();
        load(file);
        assertThat(operator.run("sna:interrogate 1001,2001")).isEqualTo(defined);
    }

    @Test
    void eachBadRowIsNamedAndNothingIsImported() {
        rig.revoke(9001, ShortNumberAddressing.OVERRIDE);
        assertThatThrownBy(
                        () -> load(
                                HEADING
                                        + "1001,1,1002,,\n1001,1,1003,,\n1001,256,1002,,\n1001,2,3000,,\n1001,3,1002,,override-boc\n1001,4,1002,,loud\n"))
                .hasMessageContainingAll("row 3", "row 4", "row 5", "row 6: not authorized", "row 7");
        assertThat(exported()).isEmpty();
    }

    private List<String> exported() {
        List<String> rows = new ArrayList<>();
        sna.rowKinds().get(0).export(DISPATCHER, cells -> rows.add(String.join(",", cells)));
        return rows;
    }

    private String export() {
        StringBuilder text = new StringBuilder();
        provisioner().exportRows(DISPATCHER, "short-numbers", text);
        return text.toString();
    }

    private void load(String text) throws IOException {
        provisioner()
                .importRows(
                        DISPATCHER,
                        "short-numbers",
                        Files.writeString(rig.folder().resolve("rows.csv"), text),
                        Provisioning.Options.PLAIN);
    }

    private Provisioner provisioner() {
        Provisioner provisioner = new Provisioner(
                rig.core().contextOf("sna").directory(), rig.core().grants(), rig.clock());
        provisioner.addSource(sna);
        return provisioner;
    }
}
