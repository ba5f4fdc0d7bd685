package tetra.ss.osgi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.osgi.framework.BundleContext;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;

/** Another network, on a link of its own, that keeps invoking a service which this one lacks. */
final class Peer implements IsiLink {
    private static final Mni NETWORK = new Mni(901, 7);
    private static final int MAX_INVOKES = 30_000;

    private final BundleContext context;
    private final IsiInbox inbox;
    private final List<byte[]> invokes;
    private final Queue<byte[]> answers = new ConcurrentLinkedQueue<>();
    private int sent;

    Peer(BundleContext context) {
        this.context = context;
        inbox = context.getService(context.getServiceReference(IsiInbox.class));
        // SS type 5 and PDU type 5. All are encoded now, so that this holds no version of the entity.
        IsiMessage message =
                IsiMessage.of(IsiMessage.Route.NETWORK_TO_NETWORK, List.of(new SsPdu(Bits.parse("000101 00101 0"))));
        IsiEntity entity = entity();
        invokes = IntStream.range(0, MAX_INVOKES)
                .mapToObj(id -> entity.write(new Apdu.Invoke(id, message, OptionalInt.empty())))
                .toList();
        context.registerService(IsiLink.class, this, null);
    }

    void invoke() {
        if (sent < MAX_INVOKES) {
            inbox.receive(NETWORK, invokes.get(sent++));
        }
    }

    /** Returns how many there were. */
    int assertEachWasAnsweredInOrder() {
        IsiEntity entity = entity();
        List<Integer> answered = answers.stream()
                .map(octets -> ((Apdu.Unsupported) entity.read(octets, NETWORK)).id())
                .toList();
        assertTrue(sent > 0);
        assertEquals(IntStream.range(0, sent).boxed().toList(), answered);
        return sent;
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return Optional.of(Requester.trusted(NETWORK.tsi(1)).securityClass()).filter(unused -> peer.equals(NETWORK));
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        answers.add(apdu);
        return completedFuture(null);
    }

    private IsiEntity entity() {
        return context.getService(context.getServiceReference(IsiEntity.class));
    }
}
