package tetra.ss.core.isi;

import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Counts through the invoke ids of each peer. They are signed 16-bit numbers, which is what QSIG stacks hold. */
final class InvokeIds {
    private static final int FIRST_LARGE = 256;

    private final Map<Mni, Integer> last = new HashMap<>();

    /** Anywhere, so that after a restart a peer does not take new Invokes for repeated ones. */
    private final int start = new SecureRandom().nextInt(FIRST_LARGE, Short.MAX_VALUE / 2);

    /** Small ids are never sent, since {@link ReceivedInvokes} takes them for ids that are soon used again. */
    static boolean isSmall(int id) {
        return id > -FIRST_LARGE && id < FIRST_LARGE;
    }

    int next(Mni peer) {
        int following = (short) (last.getOrDefault(peer, start) + 1);
        int id = isSmall(following) ? FIRST_LARGE : following;
        last.put(peer, id);
        return id;
    }

    void save(StateWriter out) {
        out.map(last, (peer, id) -> {
            out.network(peer);
            out.number(id);
        });
    }

    void restore(StateReader in) {
        in.each(() -> last.put(in.network(), in.integer()));
    }
}
