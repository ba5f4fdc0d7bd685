package tetra.ss.isiss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.Apdu.Cause;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.codec.identity.Mni;

/** The ROSE envelope, and which case of EN 300 392-9 clause 11.1 a faulty APDU falls under. */
@Component(immediate = true)
public final class Entity implements IsiEntity {
    private static final int INVOKE = 0xA1;
    private static final int RESULT = 0xA2;
    private static final int RETURN_ERROR = 0xA3;
    private static final int REJECT = 0xA4;

    private static final int GENERAL_PROBLEM = 0x80;
    private static final int BADLY_STRUCTURED_COMPONENT = 2;
    private static final int INVOKE_PROBLEM = 0x81;
    private static final int UNRECOGNIZED_OPERATION = 1;
    private static final int MISTYPED_ARGUMENT = 2;
    private static final int RESOURCE_LIMITATION = 3;

    /** 11.1.4.2. */
    private static final int ANF_ISISS = 1;

    private static final Ber OPERATION = Ber.objectIdentifier(Provisional.OPERATION);
    private static final Apdu IGNORED = new Apdu.Faulty(Optional.empty());

    @Override
    public byte[] write(Apdu apdu) {
        if (apdu instanceof Apdu.Invoke invoke) {
            return invoke(invoke).encode();
        }
        if (apdu instanceof Apdu.Unsupported unsupported) {
            return Ber.constructed(
                            RETURN_ERROR,
                            List.of(
                                    Ber.integer(Ber.INTEGER, unsupported.id()),
                                    Ber.integer(Ber.INTEGER, Provisional.REQUEST_NOT_SUPPORTED),
                                    UnsupportedList.write(unsupported.rejects())))
                    .encode();
        }
        if (apdu instanceof Apdu.Failure failure) {
            return failure(failure).encode();
        }
        throw new IllegalArgumentException("a faulty APDU cannot be sent");
    }

    @Override
    public Apdu read(byte[] octets, Mni network) {
        return decode(octets, Optional.of(network));
    }

    @Override
    public Apdu readInCall(byte[] octets) {
        return decode(octets, Optional.empty());
    }

    private static Ber invoke(Apdu.Invoke invoke) {
        List<Ber> argument = new ArrayList<>(List.of(
                Ber.integer(Provisional.SOURCE_ENTITY, ANF_ISISS),
                Ber.integer(Provisional.DESTINATION_ENTITY, ANF_ISISS),
                Ber.primitive(Provisional.TETRA_MESSAGE, TetraMessage.write(invoke.message()))));
        invoke.answers().ifPresent(id -> argument.add(Ber.integer(Provisional.ANSWERS, id)));
        return Ber.constructed(
                INVOKE,
                List.of(Ber.integer(Ber.INTEGER, invoke.id()), OPERATION, Ber.constructed(Ber.SEQUENCE, argument)));
    }

    private static Ber failure(Apdu.Failure failure) {
        Ber id = failure.id().isPresent()
                ? Ber.integer(Ber.INTEGER, failure.id().getAsInt())
                : Ber.primitive(Ber.NULL, new byte[0]);
        Ber reason = switch (failure.cause()) {
            case INCOMPLETE -> Ber.integer(Ber.INTEGER, Provisional.INCOMPLETE_TETRA_PDU);
            case INVALID_ELEMENT -> Ber.integer(Ber.INTEGER, Provisional.INVALID_INFO_ELEMENT);
            case UNSPECIFIED -> Ber.integer(Ber.INTEGER, Provisional.UNSPECIFIED);
            case NO_ENTITY -> Ber.integer(INVOKE_PROBLEM, UNRECOGNIZED_OPERATION);
            case MISTYPED_ARGUMENT -> Ber.integer(INVOKE_PROBLEM, MISTYPED_ARGUMENT);
            case RESOURCE_LIMITATION -> Ber.integer(INVOKE_PROBLEM, RESOURCE_LIMITATION);
            case BADLY_STRUCTURED -> Ber.integer(GENERAL_PROBLEM, BADLY_STRUCTURED_COMPONENT);
        };
        return Ber.constructed(reason.tag() == Ber.INTEGER ? RETURN_ERROR : REJECT, List.of(id, reason));
    }

    private static Apdu decode(byte[] octets, Optional<Mni> network) {
        int kind = octets.length == 0 ? 0 : Byte.toUnsignedInt(octets[0]);
        try {
            Ber apdu = Ber.read(octets);
            int id = apdu.child(0, Ber.INTEGER).intValue();
            return switch (kind) {
                case INVOKE -> readInvoke(id, apdu, network);
                case RETURN_ERROR -> readError(id, apdu);
                case REJECT -> readReject(id, apdu);
                // Table 25: no supplementary service uses it.
                case RESULT -> IGNORED;
                default -> faulty(OptionalInt.of(id), Cause.BADLY_STRUCTURED);
            };
        } catch (IllegalArgumentException unreadable) {
            // Refusing a refusal could go back and forth for ever.
            return kind == RETURN_ERROR || kind == REJECT
                    ? IGNORED
                    : faulty(OptionalInt.empty(), Cause.BADLY_STRUCTURED);
        }
    }

    private static Apdu readInvoke(int id, Ber apdu, Optional<Mni> network) {
        OptionalInt known = OptionalInt.of(id);
        byte[] message;
        OptionalInt answers;
        try {
            if (apdu.children().size() < 2
                    || !Arrays.equals(apdu.children().get(1).encode(), OPERATION.encode())) {
                return faulty(known, Cause.NO_ENTITY);
            }
            Ber argument = apdu.child(2, Ber.SEQUENCE);
            if (argument.child(1, Provisional.DESTINATION_ENTITY).intValue() != ANF_ISISS) {
                return faulty(known, Cause.NO_ENTITY);
            }
            if (argument.child(0, Provisional.SOURCE_ENTITY).intValue() != ANF_ISISS) {
                return faulty(known, Cause.MISTYPED_ARGUMENT);
            }
            message = argument.child(2, Provisional.TETRA_MESSAGE).octets();
            answers = argument.children().stream()
                    .filter(field -> field.tag() == Provisional.ANSWERS)
                    .mapToInt(Ber::intValue)
                    .findFirst();
        } catch (IllegalArgumentException mistyped) {
            return faulty(known, Cause.MISTYPED_ARGUMENT);
        }
        try {
            return new Apdu.Invoke(id, TetraMessage.read(message, network), answers);
        } catch (TetraMessage.Incomplete cut) {
            return faulty(known, Cause.INCOMPLETE);
        } catch (IllegalArgumentException invalid) {
            return faulty(known, Cause.INVALID_ELEMENT);
        }
    }

    private static Apdu readError(int id, Ber apdu) {
        int code = apdu.child(1, Ber.INTEGER).intValue();
        if (code == Provisional.REQUEST_NOT_SUPPORTED) {
            return new Apdu.Unsupported(
                    id,
                    apdu.children().size() > 2
                            ? UnsupportedList.read(apdu.children().get(2))
                            : List.of());
        }
        return new Apdu.Failure(
                OptionalInt.of(id),
                switch (code) {
                    case Provisional.INCOMPLETE_TETRA_PDU -> Cause.INCOMPLETE;
                    case Provisional.INVALID_INFO_ELEMENT -> Cause.INVALID_ELEMENT;
                    default -> Cause.UNSPECIFIED;
                });
    }

    private static Apdu readReject(int id, Ber apdu) {
        int problem = apdu.children().stream()
                .skip(1)
                .filter(field -> field.tag() == INVOKE_PROBLEM)
                .mapToInt(Ber::intValue)
                .findFirst()
                .orElse(-1);
        return new Apdu.Failure(
                OptionalInt.of(id),
                switch (problem) {
                    case UNRECOGNIZED_OPERATION -> Cause.NO_ENTITY;
                    case MISTYPED_ARGUMENT -> Cause.MISTYPED_ARGUMENT;
                    case RESOURCE_LIMITATION -> Cause.RESOURCE_LIMITATION;
                    default -> Cause.BADLY_STRUCTURED;
                });
    }

    private static Apdu faulty(OptionalInt id, Cause cause) {
        return new Apdu.Faulty(Optional.of(new Apdu.Failure(id, cause)));
    }
}
