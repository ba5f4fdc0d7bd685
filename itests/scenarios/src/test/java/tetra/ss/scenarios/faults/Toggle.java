package tetra.ss.scenarios.faults;

import java.util.List;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.KitService;
import tetra.ss.rig.Rig;
import tetra.ss.scenarios.services.Operator;

/** A definition that {@link Writers} makes if it is absent, and removes if it is there. */
record Toggle(String define, String remove, Tsi party) {
    private static final int PARTIES = 4;
    private static final int FIRST_GROUP = 20_000;
    private static final List<String> COMMANDS = List.of(
            "as:define %d 1 sites 1 2; as:delete %d 1",
            "boc:define %d barred 1001; boc:remove %d",
            "bic:define %d barred 1001; bic:remove %d",
            "cad:define %d incoming 9001; cad:remove %d",
            "cf:activate %d busy 1001; cf:deactivate %d",
            "ci:restrict %d permanent; ci:remove %d",
            "cw:activate %d; cw:deactivate %d",
            "dgna:define %d; dgna:delete %d",
            "hold:define %d 2; hold:remove %d",
            "pc:define %d 1 5; pc:remove %d",
            "ppc:define %d 14; ppc:remove %d",
            "sna:define %d 7 1001; sna:remove %d");
    static final int COUNT = PARTIES * COMMANDS.size();

    static Toggle of(int number) {
        String[] commands = COMMANDS.get(number % COMMANDS.size()).split("; ");
        int ssi =
                (commands[0].startsWith("dgna") ? FIRST_GROUP : Writers.FIRST_USER) + number % COUNT / COMMANDS.size();
        return new Toggle(commands[0].formatted(ssi), commands[1].formatted(ssi), Rig.id(ssi));
    }

    boolean isIn(Node node) {
        return !serviceIn(node).holdings(party).orElseThrow().isEmpty();
    }

    /** Returns whether it is there now. */
    boolean toggleIn(Node node) {
        boolean wanted = !isIn(node);
        Operator.run(serviceIn(node), wanted ? define : remove);
        return wanted;
    }

    private KitService serviceIn(Node node) {
        return node.services().stream()
                .filter(service -> define.startsWith(service.service() + ":"))
                .findAny()
                .orElseThrow();
    }
}
