package tetra.ss.scenarios.isi;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A TCP relay on loopback that a test can cut, stall or slow to a byte at a time. */
final class Relay implements AutoCloseable {
    volatile boolean stalled;
    volatile boolean byteAtATime;
    /** Cuts the connection in place of passing on each this many'th read; 0 for never. */
    volatile int cutEvery;

    private final ServerSocket listening;
    private final List<Socket> open = new CopyOnWriteArrayList<>();
    private final AtomicInteger reads = new AtomicInteger();

    private interface Work {
        void run() throws IOException;
    }

    Relay(int to) throws IOException {
        listening = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        start(() -> {
            while (true) {
                Socket near = listening.accept();
                open.add(near);
                start(() -> {
                    try (near) {
                        Socket far = new Socket(InetAddress.getLoopbackAddress(), to);
                        start(() -> pass(far, near));
                        pass(near, far);
                    }
                });
            }
        });
    }

    int port() {
        return listening.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listening.close();
        for (Socket socket : open) {
            socket.close();
        }
    }

    private void pass(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            for (int count; (count = from.getInputStream().read(buffer, 0, byteAtATime ? 1 : buffer.length)) > 0; ) {
                int every = cutEvery;
                if (every > 0 && reads.incrementAndGet() % every == 0) {
                    return;
                }
                to.getOutputStream().write(buffer, 0, stalled ? 0 : count);
            }
        }
    }

    private static void start(Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException expected) {
                        // One of the ends has closed.
                    }
                },
                "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
