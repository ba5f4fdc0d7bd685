package tetra.ss.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.isiss.Entity;

/** The entity never throws: what it reads it can write and read again, and what it cannot read gets a sound reply. */
class RoseFuzzTest extends ParserFuzz {
    private static final Mni NETWORK = new Mni(901, 1);
    private static final Set<Byte> REFUSALS = Set.of((byte) 0xA3, (byte) 0xA4);

    private final Entity entity = new Entity();

    @Override
    protected List<byte[]> seeds() {
        List<SsPdu> rejects = List.of(SsPdu.notSupported(SsType.TPI), SsPdu.actionNotSupported(SsType.AS, 7));
        Optional<Tsi> user = Optional.of(NETWORK.tsi(1001));
        Stream<Apdu> invokes = Stream.of(IsiMessage.Route.values())
                .map(route -> new Apdu.Invoke(
                        300,
                        new IsiMessage(
                                route,
                                user.filter(unused -> route.hasDestination()),
                                user.filter(unused -> route.hasSource()),
                                rejects),
                        OptionalInt.of(route.ordinal())));
        Stream<Apdu> failures = Stream.of(Apdu.Cause.values()).map(cause -> new Apdu.Failure(OptionalInt.of(1), cause));
        Stream<byte[]> written = Stream.of(invokes, failures, Stream.<Apdu>of(new Apdu.Unsupported(2, rejects)))
                .flatMap(each -> each)
                .map(entity::write);
        byte[] indefiniteLength = HexFormat.of().parseHex("a3800201010201010000");
        byte[] withoutOperation = HexFormat.of().parseHex("a106020101810102");
        return Stream.concat(written, Stream.of(indefiniteLength, withoutOperation))
                .toList();
    }

    @Override
    protected boolean check(byte[] input) {
        return check(input, octets -> entity.read(octets, NETWORK)) | check(input, entity::readInCall);
    }

    private boolean check(byte[] input, Function<byte[], Apdu> reader) {
        Apdu apdu = reader.apply(input);
        if (apdu instanceof Apdu.Faulty faulty) {
            faulty.reply().ifPresent(reply -> {
                assertFalse(input.length > 0 && REFUSALS.contains(input[0]), "a refusal is refused");
                Apdu heard = reader.apply(entity.write(reply));
                // The reject of a result is about no Invoke of its receiver's.
                boolean aboutAnInvoke = reply.id().isPresent() && reply.cause() != Apdu.Cause.RESULT_FOR_UNKNOWN_INVOKE;
                // Every general problem is read as one cause.
                Apdu expected = reply.cause() == Apdu.Cause.MISTYPED_APDU
                        ? new Apdu.Failure(reply.id(), Apdu.Cause.BADLY_STRUCTURED)
                        : reply;
                assertEquals(aboutAnInvoke ? expected : new Apdu.Faulty(Optional.empty()), heard);
            });
            return false;
        }
        Apdu again = reader.apply(entity.write(apdu));
        if (apdu instanceof Apdu.Unsupported unsupported) {
            // The layout lists services before actions.
            assertEquals(Set.copyOf(unsupported.rejects()), Set.copyOf(((Apdu.Unsupported) again).rejects()));
        } else {
            assertEquals(apdu, again);
        }
        return true;
    }
}
