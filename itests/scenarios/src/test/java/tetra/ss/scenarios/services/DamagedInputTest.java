package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** Requests of every service with their bits flipped, cut or extended. */
class DamagedInputTest {
    private static final String PARTIES = bits("0010", Wire.ssi(1001), "10", n(2001, 24), Wire.HOME_EXTENSION);
    private static final List<String> SOUND = Stream.of(
                    "000011 00101" + PARTIES + "0111 0111 0",
                    "000011 00111 0001" + Wire.ssi(1001) + Wire.latin1("Anna") + "0",
                    "000011 01001 1111" + Wire.ssi(1000) + Wire.ssi(1010) + "0",
                    "000011 01011 0001" + Wire.name(26, 16, "Anna") + "0",
                    "010101 00101" + PARTIES + "0",
                    "010101 01010 1 1" + Wire.ssi(9002) + "0",
                    "010101 00111 0",
                    "010101 01000" + Wire.ssi(9002) + "0",
                    "010101 01110" + Wire.ssi(1001) + "00 0 0",
                    "000001 0011" + PARTIES + "0",
                    "000001 0101" + Wire.ssi(1001) + "1 1" + Wire.ssi(9002) + "0",
                    "010100 00101" + PARTIES + "11 1 0 1 00000000 0",
                    "010100 01000" + n(1, 14) + "00 0",
                    "010100 01101" + n(1, 14) + "0")
            .map(Wire::bits)
            .toList();

    @Property(tries = 4, seed = "3929", shrinking = ShrinkingMode.OFF)
    void everyRequestIsAnsweredAndNoServiceFaults(@ForAll long seed, @ForAll boolean draft) {
        Random dice = new Random(seed);
        try (Rig rig = new Rig()) {
            rig.install(new Tpi(rig.core()));
            rig.install(new Al(
                    rig.core(),
                    Configs.of(
                            AlConfig.class,
                            Map.of("provisionalPdus", true, "dialect", draft ? Dialect.DRAFT : Dialect.CURRENT))));
            rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
            for (int round = 0; round < 500; round++) {
                String pdu = damage(SOUND.get(dice.nextInt(SOUND.size())), dice);
                int sender = dice.nextBoolean() ? 9001 : 1005;
                if (dice.nextInt(4) == 0) {
                    assertThat(rig.call(sender, Setup.to(1001).carrying(pdu)).by(sender))
                            .as(pdu)
                            .isNotEmpty();
                    rig.hangUp(sender);
                } else if (rig.ask(sender, pdu).isEmpty()) {
                    assertThat(isItselfAnAnswer(new SsPdu(Bits.parse(pdu)), draft))
                            .as(pdu)
                            .isTrue();
                }
            }
            assertThat(rig.core().counters().keySet()).noneMatch(counter -> counter.startsWith("faults"));
        }
    }

    private static boolean isItselfAnAnswer(SsPdu pdu, boolean draft) {
        Dialect dialect = Dialect.named(draft ? Dialect.DRAFT : Dialect.CURRENT);
        return pdu.isReject()
                || dialect.read(dialect.response(), pdu, Direction.UP).isPresent();
    }

    /** The SS type stays, so that the damage reaches a service. */
    private static String damage(String sound, Random dice) {
        StringBuilder pdu = new StringBuilder(sound);
        for (int flips = dice.nextInt(4); flips > 0; flips--) {
            int at = 6 + dice.nextInt(pdu.length() - 6);
            pdu.setCharAt(at, pdu.charAt(at) == '0' ? '1' : '0');
        }
        return switch (dice.nextInt(3)) {
            case 0 -> pdu.substring(0, 11 + dice.nextInt(pdu.length() - 10));
            case 1 -> pdu + n(dice.nextInt(1 << 12), 12);
            default -> pdu.toString();
        };
    }
}
