package tetra.ss.commands;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** The IDS of a command: identities and ranges, with commas between them. */
final class IdentityList {
    /** More than any command takes. A single range needs no limit here, since it is not written out. */
    static final int MAX_SIZE = 100_000;

    private IdentityList() {}

    static List<Tsi> parse(String text, Mni home) {
        List<List<Tsi>> parts = Stream.of(text.split(",", -1))
                .map(String::strip)
                .map(part ->
                        part.contains("..") ? IdentityRange.parse(part, home).asList() : List.of(Tsi.parse(part, home)))
                .toList();
        if (parts.size() == 1) {
            return parts.get(0);
        }
        if (parts.stream().mapToLong(List::size).sum() > MAX_SIZE) {
            throw new IllegalArgumentException("a list has at most " + MAX_SIZE + " identities");
        }
        return parts.stream().flatMap(List::stream).toList();
    }
}
