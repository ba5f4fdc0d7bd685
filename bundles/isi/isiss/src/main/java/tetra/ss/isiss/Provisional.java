package tetra.ss.isiss;

import java.util.List;

/**
 * Every value of the operation that EN 300 392-3-9 defines and this project could not check against it. Whoever holds
 * that standard corrects them here, and in {@link UnsupportedList} the one layout that uses them.
 */
final class Provisional {
    /** The contents of the object identifier 0.4.0.392.0, tetraIsiMessage. */
    static final List<Integer> OPERATION = List.of(0, 4, 0, 392, 0);

    // The tags of the argument's fields.
    static final int SOURCE_ENTITY = 0x80;
    static final int DESTINATION_ENTITY = 0x81;
    static final int TETRA_MESSAGE = 0x82;
    /** This project's own use of the argument's optional extension: the id of the Invoke that is answered. */
    static final int ANSWERS = 0x9E;

    // Local error codes.
    static final int UNSPECIFIED = 0;
    static final int INCOMPLETE_TETRA_PDU = 1;
    static final int REQUEST_NOT_SUPPORTED = 4;
    static final int INVALID_INFO_ELEMENT = 5;

    // The tags in the parameter of requestNotSupported.
    static final int UNSUPPORTED_SERVICES = 0x81;
    static final int UNSUPPORTED_ACTIONS = 0xA2;
    static final int UNSUPPORTED_BOTH = 0xA3;
    static final int ACTION_SS_TYPE = 0x86;
    static final int ACTION_PDU_TYPE = 0x87;

    private Provisional() {}
}
