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
    private static final int UNRECOGNIZED_COMPONENT = 0;
    private static final int MISTYPED_COMPONENT = 1;
    private static final int BADLY_STRUCTURED_COMPONENT = 2;
    private static final int INVOKE_PROBLEM = 0x81;
    private static final int DUPLICATE_INVOCATION = 0;
    private static final int UNRECOGNIZED_OPERATION = 1;
    private static final int MISTYPED_ARGUMENT = 2;
    private static final int RESOURCE_LIMITATION = 3;
    private static final int RESULT_PROBLEM = 0x82;
    private static final int UNRECOGNIZED_INVOCATION = 0;
    private static final int RESULT_RESPONSE_UNEXPECTED = 1;

    // The two forms of an Invoke's linked id (X.880).
    private static final int LINKED_ID = 0x80;
    private static final int LINKED_ID_ABSENT = 0x81;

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
            case UNRECOGNIZED_APDU -> Ber.integer(GENERAL_PROBLEM, UNRECOGNIZED_COMPONENT);
            case MISTYPED_APDU -> Ber.integer(GENERAL_PROBLEM, MISTYPED_COMPONENT);
            case RESULT_FOR_UNKNOWN_INVOKE -> Ber.integer(RESULT_PROBLEM, UNRECOGNIZED_INVOCATION);
            case RESULT_UNEXPECTED -> Ber.integer(RESULT_PROBLEM, RESULT_RESPONSE_UNEXPECTED);
        };
        return Ber.constructed(reason.tag() == Ber.INTEGER ? RETURN_ERROR : REJECT, List.of(id, reason));
    }

    private static Apdu decode(byte[] octets, Optional<Mni> network) {
        int kind = octets.length == 0 ? 0 : Byte.toUnsignedInt(octets[0]);
        Ber apdu;
        try {
            apdu = Ber.read(octets);
        } catch (IllegalArgumentException notBer) {
            return unreadable(kind, Cause.BADLY_STRUCTURED);
        }
        try {
            return switch (kind) {
                case INVOKE -> readInvoke(idOf(apdu), apdu, network);
                case RETURN_ERROR -> readError(idOf(apdu), apdu);
                case REJECT -> readReject(idOf(apdu), apdu);
                // Table 25: no supplementary service uses it.
                case RESULT -> faulty(OptionalInt.of(idOf(apdu)), Cause.RESULT_FOR_UNKNOWN_INVOKE);
                default -> unreadable(kind, Cause.UNRECOGNIZED_APDU);
            };
        } catch (IllegalArgumentException mistyped) {
            return unreadable(kind, Cause.MISTYPED_APDU);
        }
    }

    private static int idOf(Ber apdu) {
        return apdu.child(0, Ber.INTEGER).intValue();
    }

    /** Refusing a refusal could go back and forth for ever. */
    private static Apdu unreadable(int kind, Cause cause) {
        return kind == RETURN_ERROR || kind == REJECT ? IGNORED : faulty(OptionalInt.empty(), cause);
    }

    private static Apdu readInvoke(int id, Ber apdu, Optional<Mni> network) {
        OptionalInt known = OptionalInt.of(id);
        List<Ber> fields = apdu.children();
        // The operation has no use for a linked id, and loses nothing if it is passed over.
        boolean linked = fields.size() > 1
                && (fields.get(1).tag() == LINKED_ID || fields.get(1).tag() == LINKED_ID_ABSENT);
        int operation = linked ? 2 : 1;
        if (fields.size() <= operation) {
            return faulty(known, Cause.MISTYPED_APDU);
        }
        byte[] message;
        OptionalInt answers;
        try {
            if (!Arrays.equals(fields.get(operation).encode(), OPERATION.encode())) {
                return faulty(known, Cause.NO_ENTITY);
            }
            Ber argument = apdu.child(operation + 1, Ber.SEQUENCE);
            if (argument.child(1, Provisional.DESTINATION_ENTITY).intValue() != ANF_ISISS) {
                return faulty(known, Cause.NO_ENTITY);
            }
            if (argument.child(0, Provisional.SOURCE_ENTITY).intValue() != ANF_ISISS) {
                return faulty(known, Cause.MISTYPED_ARGUMENT);
            }
            message = argument.string(2, Provisional.TETRA_MESSAGE);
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
        // No global error code is known, but the Invoke has failed all the same.
        boolean global = apdu.children().size() > 1 && apdu.children().get(1).tag() == Ber.OBJECT_IDENTIFIER;
        int code = global ? Provisional.UNSPECIFIED : apdu.child(1, Ber.INTEGER).intValue();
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
        if (apdu.children().size() < 2) {
            return IGNORED;
        }
        int kind = apdu.children().get(1).tag();
        int problem = apdu.children().get(1).intValue();
        if (kind == GENERAL_PROBLEM) {
            return new Apdu.Failure(OptionalInt.of(id), Cause.BADLY_STRUCTURED);
        }
        // A rejected result or error bears the id of the peer's Invoke, not of ours. A duplicate is being carried out.
        if (kind != INVOKE_PROBLEM || problem == DUPLICATE_INVOCATION) {
            return IGNORED;
        }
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
