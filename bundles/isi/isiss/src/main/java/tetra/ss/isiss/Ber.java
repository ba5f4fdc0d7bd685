package tetra.ss.isiss;

import com.beanit.asn1bean.ber.BerLength;
import com.beanit.asn1bean.ber.BerTag;
import com.beanit.asn1bean.ber.ReverseByteArrayOutputStream;
import com.beanit.asn1bean.ber.types.BerInteger;
import com.beanit.asn1bean.ber.types.BerObjectIdentifier;
import com.beanit.asn1bean.ber.types.BerType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** One BER element. Whatever cannot be read is an {@link IllegalArgumentException}. */
final class Ber {
    static final int INTEGER = 0x02;
    static final int NULL = 0x05;
    static final int OBJECT_IDENTIFIER = 0x06;
    static final int SEQUENCE = 0x30;

    private static final int OCTET_STRING = 0x04;
    private static final int CONSTRUCTED = 0x20;
    private static final int MAX_DEPTH = 8;
    private static final int LONG_TAG = 0x1F;

    private final int tag;
    private final byte[] contents;
    private final List<Ber> children;

    private Ber(int tag, byte[] contents, List<Ber> children) {
        this.tag = tag;
        this.contents = contents;
        this.children = children;
    }

    /** @param tag the identifier octet */
    static Ber primitive(int tag, byte[] contents) {
        return new Ber(tag, contents, List.of());
    }

    static Ber constructed(int tag, List<Ber> children) {
        return new Ber(tag, new byte[0], children);
    }

    static Ber integer(int tag, int value) {
        return primitive(tag, contentsOf(new BerInteger(value)));
    }

    static Ber objectIdentifier(List<Integer> arcs) {
        int[] values = arcs.stream().mapToInt(Integer::intValue).toArray();
        return primitive(OBJECT_IDENTIFIER, contentsOf(new BerObjectIdentifier(values)));
    }

    /** Reads exactly one element, of definite or indefinite length. */
    static Ber read(byte[] octets) {
        ByteArrayInputStream in = new ByteArrayInputStream(octets);
        try {
            Ber element = read(in, 0);
            require(in.available() == 0, "octets follow the element");
            return element;
        } catch (IOException e) {
            throw new IllegalArgumentException("not BER", e);
        }
    }

    int tag() {
        return tag;
    }

    List<Ber> children() {
        return children;
    }

    Ber child(int index, int expectedTag) {
        require(index < children.size() && children.get(index).tag == expectedTag, "an element is missing");
        return children.get(index);
    }

    /** Tells whether it has this primitive tag in either form, as an octet string may (X.690, 8.7). */
    boolean isString(int primitiveTag) {
        return (tag & ~CONSTRUCTED) == primitiveTag;
    }

    /** Returns an octet string's value, joining the segments of the constructed form. */
    byte[] octets() {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.writeBytes(contents);
        for (Ber segment : children) {
            require(segment.isString(OCTET_STRING), "a segment is not an octet string");
            joined.writeBytes(segment.octets());
        }
        return joined.toByteArray();
    }

    byte[] string(int index, int primitiveTag) {
        require(index < children.size() && children.get(index).isString(primitiveTag), "an element is missing");
        return children.get(index).octets();
    }

    int intValue() {
        require(contents.length >= 1 && contents.length <= Integer.BYTES, "an integer has 1 to 4 octets");
        return new BigInteger(contents).intValue();
    }

    byte[] encode() {
        ReverseByteArrayOutputStream out = new ReverseByteArrayOutputStream(64, true);
        try {
            encode(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.getArray();
    }

    private int encode(ReverseByteArrayOutputStream out) throws IOException {
        int length = contents.length;
        out.write(contents);
        for (int at = children.size() - 1; at >= 0; at--) {
            length += children.get(at).encode(out);
        }
        length += BerLength.encodeLength(out, length);
        out.write(tag);
        return length + 1;
    }

    private static Ber read(ByteArrayInputStream in, int depth) throws IOException {
        require(depth <= MAX_DEPTH, "elements are nested too deeply");
        BerTag tag = new BerTag();
        tag.decode(in);
        BerLength length = new BerLength();
        length.decode(in);
        int identifier = tag.tagClass | tag.primitive | Math.min(tag.tagNumber & Integer.MAX_VALUE, LONG_TAG);
        boolean constructed = tag.primitive == BerTag.CONSTRUCTED;
        List<Ber> children = new ArrayList<>();
        if (length.val == -1 && constructed) {
            for (Ber child = read(in, depth + 1); child.tag != 0; child = read(in, depth + 1)) {
                children.add(child);
            }
            return constructed(identifier, children);
        }
        require(length.val >= 0 && length.val <= in.available(), "a length passes the end");
        byte[] contents = in.readNBytes(length.val);
        if (!constructed) {
            return primitive(identifier, contents);
        }
        for (ByteArrayInputStream inner = new ByteArrayInputStream(contents); inner.available() > 0; ) {
            children.add(read(inner, depth + 1));
        }
        return constructed(identifier, children);
    }

    private static byte[] contentsOf(BerType value) {
        ReverseByteArrayOutputStream out = new ReverseByteArrayOutputStream(16, true);
        try {
            value.encode(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return read(out.getArray()).contents;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
