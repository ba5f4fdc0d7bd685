package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** The rig with DGNA installed. Radios acknowledge only after {@link #acknowledgeEverything}. */
abstract class DgnaScenario {
    static final int GROUP = 2500;

    @RegisterExtension
    final Rig rig;

    Dgna dgna;

    DgnaScenario(String... network) {
        rig = new Rig(network);
        rig.lab().air().uninstallAll();
        rig.grant(9001, DynamicGroups.MANAGE, "all");
        dgna = rig.install(newDgna(Map.of()));
    }

    final Dgna newDgna(Map<String, Object> settings) {
        return new Dgna(rig.runtime(), Configs.of(DgnaConfig.class, settings));
    }

    void restart() {
        rig.restart();
        rig.lab().air().uninstallAll();
    }

    static String number(int value, int width) {
        return Integer.toBinaryString(value | 1 << width).substring(1);
    }

    /** Mode 0 and class 4, with no name. */
    static String assignBits(int group) {
        return Wire.bits("010110 00111 00001", number(group, 24), "0 000 1 1 100 0 0 0 0 1 0");
    }

    static String deassignBits(int group) {
        return Wire.bits("010110 01001 00001", number(group, 24), "0 1 0");
    }

    /** @param answer the assignment's result in two bits, and the attachment's in one */
    List<String> acknowledge(int radio, String answer) {
        return rig.ask(radio, "010110 01000 00001", number(GROUP, 24), "0", answer, "0");
    }

    void acknowledgeEverything() {
        rig.lab().air().install(new Application() {
            @Override
            public boolean hear(Terminal radio, DownlinkPdu pdu) {
                for (String heard : Hearing.ssIn(pdu)) {
                    String group = heard.substring(11, 41);
                    String ack = heard.startsWith("01011000111")
                            ? Wire.bits("010110 01000", group, "01 1 0")
                            : Wire.bits("010110 01010", group, "01 1 0");
                    radio.send(UFacility.of(Routeing.SAME_SWMI, List.of(new SsPdu(Bits.parse(ack)))));
                }
                return false;
            }
        });
    }

    Result define(int group) {
        return await(dgna.define(DISPATCHER, ids(group), Definition.PLAIN)).get(0);
    }

    Hearing assign(int... radios) {
        return rig.observe(() -> assertThat(await(dgna.assign(DISPATCHER, ids(radios), Assignment.of(id(GROUP)))))
                .containsOnly(Result.Success.DONE));
    }

    Map<Progress, Integer> progress() {
        rig.lab().settle();
        return ((Result.Group) await(dgna.interrogate(DISPATCHER, ids(GROUP))).get(0)).radios();
    }

    boolean isMember(int radio, int group) {
        rig.lab().settle();
        return rig.lab().network().isMember(id(radio), id(group));
    }
}
