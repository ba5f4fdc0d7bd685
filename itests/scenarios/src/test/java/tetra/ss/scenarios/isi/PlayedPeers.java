package tetra.ss.scenarios.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.isiss.Entity;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** Network 901-1 with TPI, and a link at whose other end the test plays the networks 901-2 and 901-3. */
abstract class PlayedPeers implements IsiLink {
    static final Mni THREE = new Mni(901, 3);
    static final String INTERROGATE = bits("000011 01001 0001", Wire.ssi(1001), "0");
    static final String NOT_SUPPORTED = bits("000011 00000 0");
    static final String ISI_PROBLEM = bits("000011 00010 0");
    static final SsPdu ACK = pdu("000011 01010 0");

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks("user 1006 site 1 unauthenticated");

    final Entity entity = new Entity();
    final List<Apdu> sent = new CopyOnWriteArrayList<>();
    final List<Mni> sentTo = new CopyOnWriteArrayList<>();

    volatile CompletionStage<Void> taking = completedFuture(null);

    @BeforeEach
    void start() {
        net.one.core.transport().add(this);
        net.one.install(new Tpi(net.one.core));
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return Optional.of(Requester.SecurityClass.CLASS_2).filter(level -> peer.equals(TWO) || peer.equals(THREE));
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        sentTo.add(peer);
        sent.add(entity.read(apdu, peer));
        return taking;
    }

    Hearing from(Mni peer, Apdu apdu) {
        return net.observe(() -> Rig.await(net.one.core.inbox().receive(peer, entity.write(apdu))));
    }

    Apdu.Invoke last() {
        return (Apdu.Invoke) sent.get(sent.size() - 1);
    }

    static Apdu invoke(Route route, Tsi user, SsPdu pdu) {
        return new Apdu.Invoke(1, IsiMessage.of(route, user, List.of(pdu)), OptionalInt.empty());
    }

    static Apdu answer(int id, int request) {
        return new Apdu.Invoke(
                id, IsiMessage.of(Route.NETWORK_TO_RADIO, ONE.tsi(1001), List.of(ACK)), OptionalInt.of(request));
    }

    static SsPdu pdu(String bits) {
        return new SsPdu(Bits.parse(bits));
    }
}
