package tetra.ss.scenarios.isi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;

class ProvisioningAbroadTest {
    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    @TempDir
    Path folder;

    @Test
    void aMigratedUsersProfileFollowsAnImportAndARestoreAtHomeButNotARestoreAbroad() throws IOException {
        Tpi home = net.one.install(new Tpi(net.one.core));
        net.two.install(new Tpi(net.two.core));
        Provisioner provisioner = new Provisioner(net.one.swmi, net.one.core.grants(), net.lab.clock());
        provisioner.addSource(home);
        Backups atHome = backups(net.one, ONE);
        Backups abroad = backups(net.two, TWO);
        Rig.await(home.define(DISPATCHER, List.of(ONE.tsi(1001)), List.of(MnemonicName.of("Anna"))));
        atHome.backUp(DISPATCHER, folder.resolve("one.zip"));
        abroad.backUp(DISPATCHER, folder.resolve("two.zip"));
        net.migrate(1001, TWO);

        Path names = Files.writeString(folder.resolve("names.csv"), "ssi,name\n1001,Berta\n");
        net.observe(() -> provisioner.importRows(DISPATCHER, "names", names, Provisioning.Options.PLAIN));
        assertThat(nameAbroad()).endsWith("Berta");

        net.observe(() -> abroad.restore(DISPATCHER, folder.resolve("two.zip"), false));
        assertThat(nameAbroad()).endsWith("Berta");
        net.observe(() -> atHome.restore(DISPATCHER, folder.resolve("one.zip"), false));
        assertThat(nameAbroad()).endsWith("Anna");
    }

    private Backups backups(Side side, Mni network) {
        Tsi operator = DISPATCHER.identity();
        for (Permission permission : List.of(Backups.BACKUP, Backups.RESTORE)) {
            Rig.await(side.core
                    .grants()
                    .grant(operator, operator, permission, IdentityRange.allOf(network), Optional.empty()));
        }
        Backups backups = new Backups(side.swmi, side.store, side.core.grants(), side.core, net.lab.clock());
        backups.addOwner(new Tpi(side.core));
        return backups;
    }

    private String nameAbroad() {
        return new String(
                net.two.store.table("tpi.names").get(ONE.tsi(1001).packed()).orElseThrow(), UTF_8);
    }
}
