package tetra.ss.lab.network;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Finds a loopback port for a server whose address must be known before it listens.
 *
 * <p>Binding port 0 and letting go would not do: the system may give that port to the next socket that asks. These
 * ports lie below those that Linux, macOS and Windows choose from, and are handed out in turn.
 */
public final class SparePorts {
    private static final int FIRST = 20_000;
    private static final int COUNT = 32_768 - FIRST;

    /** Starts anywhere, to keep apart from other processes that do the same. */
    private static int turn = ThreadLocalRandom.current().nextInt(COUNT);

    private SparePorts() {}

    public static synchronized int next() {
        IOException refusal = null;
        for (int tried = 0; tried < COUNT; tried++) {
            turn = (turn + 1) % COUNT;
            try (ServerSocket probe = new ServerSocket(FIRST + turn, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (IOException e) {
                refusal = e;
            }
        }
        throw new IllegalStateException("no loopback port from " + FIRST + " up is free: " + refusal, refusal);
    }
}
