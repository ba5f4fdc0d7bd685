package tetra.ss.sip;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.codec.identity.Mni;

/**
 * What the parts of a running link share. They all run on the loop's one thread.
 *
 * @param clock only for the dates of certificates; timers run on the loop's own time
 */
record LinkContext(Settings settings, Mni network, IsiInbox inbox, EventLoop loop, Clock clock, Dialer dialer) {
    /** Opens connections. */
    interface Dialer {
        /** Later calls one of the two, once. */
        void dial(PeerSettings peer, InetSocketAddress address, Consumer<Connection> opened, Consumer<String> failed);
    }

    Timer newTimer() {
        return new Timer(loop);
    }

    long millis() {
        return TimeUnit.NANOSECONDS.toMillis(loop.ticker().nanoTime());
    }
}
