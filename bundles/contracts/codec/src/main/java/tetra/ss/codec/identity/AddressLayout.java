package tetra.ss.codec.identity;

import tetra.ss.codec.bits.PduReader;

/** The address types of EN 300 392-9 table 14, and the fields that follow each. */
final class AddressLayout {
    static final int SHORT_NUMBER = 0;
    static final int SSI = 1;
    static final int TSI = 2;

    private static final String TYPE_FIELD = "_type_identifier";
    private static final String SSI_FIELD = "_ssi";
    private static final String EXTENSION_FIELD = "_extension";

    private AddressLayout() {}

    static Address read(PduReader in, String prefix, boolean allowsShortNumber) {
        int type = in.uint(prefix, TYPE_FIELD, Address.TYPE_WIDTH);
        if (type == SSI) {
            in.meaning("SSI");
            return readSsi(in, prefix);
        }
        if (type == TSI) {
            in.meaning("SSI and extension");
            int ssi = readSsi(in, prefix).value();
            return Mni.read(in, prefix, EXTENSION_FIELD).tsi(ssi);
        }
        if (type == SHORT_NUMBER && allowsShortNumber) {
            in.meaning("short number");
            return in.meaning(new ShortNumber(in.uint(prefix, "_short_number", ShortNumber.WIDTH)));
        }
        throw in.invalid(prefix + TYPE_FIELD, "value " + type + " is reserved");
    }

    static Address readFlagged(PduReader in, String prefix) {
        int ssi = readSsi(in, prefix).value();
        return in.present(prefix, EXTENSION_FIELD)
                ? Mni.read(in, prefix, EXTENSION_FIELD).tsi(ssi)
                : new Ssi(ssi);
    }

    /** The meaning tells a trace that the field names someone. */
    private static Ssi readSsi(PduReader in, String prefix) {
        return in.meaning(new Ssi(in.uint(prefix, SSI_FIELD, Ssi.WIDTH)));
    }
}
