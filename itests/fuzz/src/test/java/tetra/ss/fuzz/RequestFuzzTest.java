package tetra.ss.fuzz;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.isiss.Entity;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** No service throws at an SS PDU from a radio or from another network, or at a profile that a visitor brings. */
class RequestFuzzTest extends SwitchFuzz {
    private static final Mni PEER = new Mni(901, 2);
    private static final Tsi VISITOR = PEER.tsi(1101);

    private final Entity entity = new Entity();

    @Override
    protected List<Parser> parsers() {
        rig.core().transport().add(entity);
        rig.core().transport().use(rig.lab().first());
        rig.core().transport().add(new BrokenLink());
        List<byte[]> pdus = SoundPdus.LAYOUTS.stream()
                .flatMap(layout -> SoundPdus.of(layout).stream())
                .map(pdu -> SoundPdus.asInput(pdu.bits()))
                .toList();
        List<byte[]> fewPdus = List.of(pdus.get(0), pdus.get(pdus.size() / 2), SoundPdus.asInput(consent()));
        List<Parser> parsers = new ArrayList<>(List.of(
                ofPdu("a dispatcher's request", pdus, pdu -> ask(9001, pdu)),
                ofPdu("a radio's request", fewPdus, pdu -> ask(1001, pdu)),
                ofPdu("a set-up", fewPdus, this::call)));
        Stream.of(IsiMessage.Route.values())
                .filter(route -> !route.isCallRelated())
                .forEach(route -> parsers.add(ofPdu(route.name(), fewPdus, pdu -> receive(route, pdu))));
        parsers.add(ofProfile("a visitor", rig.core().profiles().export(Rig.id(1001)), IsiProfiles::adopt));
        parsers.add(ofProfile("a group", rig.core().profiles().exportGroup(Rig.id(2001)), IsiProfiles::adoptGroup));
        return parsers;
    }

    /** Another network asks whether its user may listen. No service has a layout for that. */
    private static Bits consent() {
        BitWriter pdu = SsPdu.header(SsType.AL, 31).bits(Bits.parse("00" + "0".repeat(32) + "00"));
        Stream.of(VISITOR, VISITOR, Rig.id(1001))
                .forEach(party -> pdu.uint(party.ssi(), 24).uint(party.mni().packed(), 24));
        pdu.uint(0, 1).uint("al.listen".length(), 7);
        "al.listen".chars().forEach(letter -> pdu.uint(letter, Byte.SIZE));
        return pdu.uint(0, 1).toBits();
    }

    private Parser ofPdu(String name, List<byte[]> seeds, Consumer<SsPdu> send) {
        return new Parser(name, seeds, input -> {
            Bits bits = SoundPdus.bitsOf(input);
            if (bits.length() < SsPdu.HEADER_BITS || bits.length() > SsPdu.MAX_BITS) {
                return false;
            }
            send.accept(new SsPdu(bits));
            running.endCalls();
            return true;
        });
    }

    private interface Adoption {
        CompletionStage<List<Bits>> adopt(IsiProfiles core, Tsi party, List<Bits> profiles);
    }

    private Parser ofProfile(String name, CompletionStage<List<Bits>> exported, Adoption adoption) {
        return new Parser(
                name, Rig.await(exported).stream().map(SoundPdus::asInput).toList(), input -> {
                    List<Bits> answers =
                            Rig.await(adoption.adopt(rig.core().profiles(), VISITOR, List.of(SoundPdus.bitsOf(input))));
                    running.services.forEach(service -> service.holdings(VISITOR));
                    running.settle();
                    return !answers.isEmpty();
                });
    }

    private void ask(int sender, SsPdu pdu) {
        rig.ask(sender, pdu.bits().toString());
    }

    private void call(SsPdu pdu) {
        rig.call(9001, Setup.to(1001).carrying(pdu.bits().toString()));
    }

    private void receive(IsiMessage.Route route, SsPdu pdu) {
        IsiMessage message = new IsiMessage(
                route,
                Optional.of(Rig.id(1001)).filter(any -> route.hasDestination()),
                Optional.of(VISITOR).filter(any -> route.hasSource()),
                List.of(pdu));
        Rig.await(rig.core().inbox().receive(PEER, entity.write(new Apdu.Invoke(1, message, OptionalInt.empty()))));
    }

    /** It fails at once, so that nothing waits for the peer. */
    private static final class BrokenLink implements IsiLink {
        @Override
        public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
            return Optional.of(Requester.SecurityClass.CLASS_3).filter(any -> peer.equals(PEER));
        }

        @Override
        public CompletionStage<Void> send(Mni peer, byte[] apdu) {
            return CompletableFuture.failedFuture(new IOException("the link is down"));
        }
    }
}
