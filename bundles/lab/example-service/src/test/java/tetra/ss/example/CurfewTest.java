package tetra.ss.example;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.grant.Permission;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class CurfewTest {
    // SS type 48 and manufacturer 255; then the message type, its fields and the O-bit.
    private static final String HEADER = "110000 11111111";
    private static final String IMPOSE_ON_1001 = bits(HEADER, "00 1", n(1001, 24), "0");
    private static final String DONE = bits(HEADER, "01 00 0");
    private static final String NOT_AUTHORIZED = bits(HEADER, "01 01 0");
    private static final String BARRED = bits(HEADER, "10 0");

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeEach
    void imposeACurfewOn1001() {
        rig.install(new Curfew(rig.runtime()));
        rig.grant(9001, new Permission("curfew.manage"), "all");
        assertThat(rig.ask(9001, IMPOSE_ON_1001)).containsExactly(DONE);
    }

    @Test
    void aUserUnderCurfewCannotCallAndIsToldWhy() {
        Hearing heard = rig.call(1001, 1002);
        assertThat(heard.ssBy(1001)).containsExactly(BARRED);
        assertThat(heard.by(1002)).isEmpty();
    }

    @Test
    void anEmergencyCallGoesThrough() {
        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1002)).contains("D-SETUP");
    }

    @Test
    void anOrderNeedsAGrant() {
        assertThat(rig.ask(1002, IMPOSE_ON_1001)).containsExactly(NOT_AUTHORIZED);
    }

    @Test
    void aCurfewOutlastsARestart() {
        rig.restart();
        rig.install(new Curfew(rig.runtime()));
        assertThat(rig.call(1001, 1002).ssBy(1001)).containsExactly(BARRED);
    }

    @Test
    void withoutItsLicenceTheServiceBarsNobody() {
        rig.license("curfew", false);
        assertThat(rig.call(1001, 1002).typesBy(1002)).contains("D-SETUP");
    }
}
