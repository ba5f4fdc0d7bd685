package tetra.ss.cli.pdu;

import picocli.CommandLine.Option;
import tetra.ss.codec.ss.Direction;

/** The choice of {@code --up} or {@code --down}. */
final class DirectionOptions {
    @Option(names = "--up", required = true, description = "From a radio to the network.")
    boolean up;

    @Option(names = "--down", required = true, description = "From the network to a radio.")
    boolean down;

    Direction direction() {
        return up ? Direction.UP : Direction.DOWN;
    }

    static String inWords(Direction direction) {
        return direction == Direction.UP ? "uplink" : "downlink";
    }
}
