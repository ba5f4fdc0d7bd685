package tetra.ss.api.audit;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/**
 * The name of an archive file, {@code NODE.CHAIN.FIRST-LAST.zip}. The file is a ZIP whose entries under {@value #RECORDS}
 * hold, in their order, the lines of all those records. Immutable. A name that no file may have is an {@link
 * IllegalArgumentException}.
 *
 * @param chain as in {@link Archived}, or {@code restored-} and a mark for records from a back-up
 */
public record ArchiveName(String node, String chain, long first, long last) {
    /** Begins the names of the entries that hold records. */
    public static final String RECORDS = "records/";

    /** The folder of the files, beside the audit key, unless a setting names another. */
    public static final String DEFAULT_FOLDER = "audit-archive";

    private static final String NODE = "[\\w.-]{1,100}";
    private static final Pattern FORM = Pattern.compile("(" + NODE + ")\\.([\\w-]+)\\.(\\d{1,18})-(\\d{1,18})\\.zip");

    public ArchiveName {
        if (!node.matches(NODE)) {
            throw new IllegalArgumentException(Printable.excerpt(node) + " is not a node's name");
        }
    }

    /** Reads a file's name, if it is an archive's. */
    public static Optional<ArchiveName> parse(String fileName) {
        return Optional.of(FORM.matcher(fileName))
                .filter(Matcher::matches)
                .map(found -> new ArchiveName(
                        found.group(1), found.group(2), Long.parseLong(found.group(3)), Long.parseLong(found.group(4))))
                .filter(name -> name.toString().equals(fileName));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s.%s.%012d-%012d.zip", node, chain, first, last);
    }
}
