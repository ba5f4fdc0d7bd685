package tetra.ss.settings;

import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a configuration type's {@code @AttributeDefinition}s from its class file (JVMS, chapter 4), since reflection
 * does not show them. So a range is stated once, for Metatype and for the check alike.
 */
final class AttributeDefinitions {
    private static final String DEFINITION = "Lorg/osgi/service/metatype/annotations/AttributeDefinition;";

    private final DataInputStream in;
    private final Map<Integer, String> texts = new HashMap<>();
    private final Map<String, Map<String, List<String>>> byMember = new HashMap<>();

    private AttributeDefinitions(InputStream classFile) {
        in = new DataInputStream(classFile);
    }

    /** Returns, for each method that has a definition, the texts of its elements. An option gives its value. */
    static Map<String, Map<String, List<String>>> of(Class<?> type) {
        String name = "/" + type.getName().replace('.', '/') + ".class";
        try (InputStream classFile = requireNonNull(type.getResourceAsStream(name), name)) {
            return new AttributeDefinitions(classFile).read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, Map<String, List<String>>> read() throws IOException {
        in.skipNBytes(8); // magic number and version
        readConstantPool();
        in.skipNBytes(6); // flags, class and superclass
        in.skipNBytes(2L * in.readUnsignedShort()); // interfaces
        readMembers(); // fields
        readMembers(); // methods
        return byMember;
    }

    /** JVMS, table 4.4-B. Only the texts are kept. */
    private void readConstantPool() throws IOException {
        int count = in.readUnsignedShort();
        int index = 1;
        while (index < count) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case 1 -> texts.put(index, in.readUTF());
                case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 5, 6 -> in.skipNBytes(8);
                default -> in.skipNBytes(4);
            }
            index += tag == 5 || tag == 6 ? 2 : 1;
        }
    }

    private void readMembers() throws IOException {
        for (int members = in.readUnsignedShort(); members > 0; members--) {
            in.skipNBytes(2); // flags
            String member = readText();
            in.skipNBytes(2); // descriptor
            for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
                String attribute = readText();
                int length = in.readInt();
                if (attribute.equals("RuntimeInvisibleAnnotations")) {
                    readAnnotations(member);
                } else {
                    in.skipNBytes(length);
                }
            }
        }
    }

    private void readAnnotations(String member) throws IOException {
        for (int count = in.readUnsignedShort(); count > 0; count--) {
            String type = readText();
            Map<String, List<String>> elements = readElements();
            if (type.equals(DEFINITION)) {
                byMember.put(member, elements);
            }
        }
    }

    private Map<String, List<String>> readElements() throws IOException {
        Map<String, List<String>> elements = new HashMap<>();
        for (int count = in.readUnsignedShort(); count > 0; count--) {
            elements.put(readText(), readValue());
        }
        return elements;
    }

    /** JVMS, 4.7.16.1. */
    private List<String> readValue() throws IOException {
        List<String> values = new ArrayList<>();
        switch (in.readUnsignedByte()) {
            case '[' -> {
                for (int count = in.readUnsignedShort(); count > 0; count--) {
                    values.addAll(readValue());
                }
            }
            case '@' -> {
                in.skipNBytes(2);
                values.addAll(readElements().getOrDefault("value", List.of()));
            }
            case 'e' -> {
                in.skipNBytes(2);
                values.add(readText());
            }
            default -> values.add(readText());
        }
        return values;
    }

    private String readText() throws IOException {
        return texts.getOrDefault(in.readUnsignedShort(), "");
    }
}
