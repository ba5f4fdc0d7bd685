package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

/** A link is replaced again and again, each time before its peer has taken the APDU. */
class LinkUpdateTest {
    private static final String INTERROGATE = bits("000011 01001 0001", Wire.ssi(1101), "0");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks();

    private static final class Link implements IsiLink {
        private final CompletableFuture<Void> taken = new CompletableFuture<>();
        private volatile boolean used;

        @Override
        public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
            return Optional.of(Requester.SecurityClass.CLASS_2);
        }

        @Override
        public CompletionStage<Void> send(Mni peer, byte[] apdu) {
            used = true;
            return taken;
        }
    }

    @Test
    void anUpdateUsesUpNoneOfARequestsAttempts() {
        Hearing heard = net.observe(() -> {
            Link link = new Link();
            net.one.core.transport().add(link);
            net.radio(1001).send(Bits.parse(Wire.routedFacility(TO_TWO, INTERROGATE)));
            for (int update = 0; update < 5; update++) {
                awaitUse(link);
                net.one.core.transport().remove(link);
                link.taken.completeExceptionally(new IOException("stopped"));
                link = new Link();
                net.one.core.transport().add(link);
            }
            awaitUse(link);
            link.taken.complete(null);
        });

        assertThat(heard.all()).isEmpty();
        assertThat(net.one.counter("isi.sent")).isEqualTo(6);
    }

    private static void awaitUse(Link link) {
        await().until(() -> link.used);
    }
}
