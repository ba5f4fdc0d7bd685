package tetra.ss.api.operations;

/**
 * One row of a decoded PDU. Immutable.
 *
 * @param depth how many lists and groups it lies in. A list or group is a row too, with no value, before its contents.
 * @param offset in bits from the start of the SS PDU; 0, with a width of 0, for a fact of an event
 * @param value a number in decimal, other bits as binary digits, or empty
 * @param meaning in words, or a radio's text, unescaped; may be empty
 */
public record TraceField(int depth, String name, int offset, int width, String value, String meaning) {}
