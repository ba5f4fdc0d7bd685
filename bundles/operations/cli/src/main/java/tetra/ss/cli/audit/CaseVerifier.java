package tetra.ss.cli.audit;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import tetra.ss.api.audit.CaseFile;

/** Checks a case's signature, which takes the public key alone. */
final class CaseVerifier {
    /** Twice the records that a case may have. */
    private static final int MAX_LINES = 200_000;

    private CaseVerifier() {}

    static boolean isCase(Path file) throws IOException {
        List<String> first = new ArrayList<>();
        TrailReader.read(file, line -> !first.add(line));
        return first.equals(List.of(CaseFile.FIRST_LINE));
    }

    /** Prints the verdict, and then the heading if it can be believed. */
    static boolean verify(Path file, List<PublicKey> keys, PrintWriter out) throws IOException {
        List<String> lines = new ArrayList<>();
        TrailReader.read(file, line -> lines.add(line) && lines.size() < MAX_LINES);
        if (lines.size() == MAX_LINES || keys.stream().noneMatch(key -> CaseFile.isSigned(lines, key))) {
            out.println("NOT INTACT: the case was edited or cut short, or was not signed with key "
                    + keys.stream().map(CaseFile::fingerprint).collect(joining(" or ")));
            return false;
        }
        List<String> heading =
                lines.stream().skip(1).takeWhile(line -> line.startsWith("# ")).toList();
        out.println("intact: the case is as it was exported");
        heading.forEach(line -> out.println(line.substring(2)));
        return true;
    }
}
