package tetra.ss.rig;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** Bits written out from the standards' tables, without the codec. Spaces are for reading only. */
public final class Wire {
    /** Returns a number in this many bits. */
    public static final String HOME_EXTENSION = n(901, 10) + n(1, 14);

    private Wire() {}

    public static String n(long value, int width) {
        String digits = Long.toBinaryString(value);
        return "0".repeat(width - digits.length()) + digits;
    }

    /** Joins the parts, and drops their spaces. */
    public static String bits(String... parts) {
        return String.join("", parts).replace(" ", "");
    }

    /** Address type 01 and an SSI. */
    public static String ssi(int ssi) {
        return "01" + n(ssi, 24);
    }

    /** EN 300 392-9 table 17, in scheme 1. */
    public static String latin1(String text) {
        return name(1, 8, text);
    }

    /** EN 300 392-9 table 17, in a scheme whose code points are the text's. */
    public static String name(int scheme, int width, String text) {
        return n(scheme, 7)
                + n((long) text.length() * width, 8)
                + text.chars().mapToObj(unit -> n(unit, width)).collect(joining());
    }

    /** EN 300 392-9 table 4, for the same SwMI. */
    public static String uFacility(String... ssPdus) {
        return routedFacility("00", ssPdus);
    }

    /** Likewise with these bits for the routeing and its address. */
    public static String routedFacility(String routeing, String... ssPdus) {
        return bits(
                "10000",
                routeing,
                n(ssPdus.length, 4),
                Stream.of(ssPdus).map(Wire::sized).collect(joining()),
                "0");
    }

    /** The optional part of an uplink PDU with this many type 2 elements, none present, and one Facility element. */
    public static String withFacility(int type2Elements, String ssPdu) {
        return bits("1", "0".repeat(type2Elements), "1 0011", sized("00" + ssPdu), "0");
    }

    /** A direct simplex speech U-SETUP to a user, up to its O-bit. */
    public static String uSetup(int called, int priority) {
        return bits("00111 0000 0 0 00000000 0", n(priority, 4), "00", ssi(called));
    }

    private static String sized(String contents) {
        return n(bits(contents).length(), 11) + bits(contents);
    }
}
