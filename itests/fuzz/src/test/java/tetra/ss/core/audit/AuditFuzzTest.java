package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.cli.audit.VerifyCommand;
import tetra.ss.core.run.Problems;
import tetra.ss.fuzz.GroupFuzz;
import tetra.ss.fuzz.Parser;
import tetra.ss.rig.Rig;

/** Core reads archives and checkpoints, and {@code audit verify} calls no changed trail intact. */
class AuditFuzzTest extends GroupFuzz {
    private static final String KEY = "ab".repeat(AuditChain.KEY_BYTES);
    private static final Instant TIME = Instant.parse("2030-01-01T00:00:00Z");
    private static final ArchiveName NAME = new ArchiveName("single", "0123abcd", 1, 2);
    private static final Lookup ABOUT_1001 = Lookup.of(AuditQuery.parse(Map.of("about", "1001"), Rig.HOME));

    private final List<String> lines = new ArrayList<>();
    private AuditHead head = AuditHead.EMPTY;

    @Override
    protected List<Parser> parsers() throws IOException {
        for (AuditEvent.Kind kind : List.of(AuditEvent.Kind.STARTED, AuditEvent.Kind.ENDED)) {
            IdentityRange target = IdentityRange.parse("1001", Rig.HOME);
            append(new AuditEvent(kind, AuditTrail.READ, Rig.id(9001), Rig.id(9002), target, "session 1, call 2"));
        }
        Path archives = Files.createDirectory(folder.resolve(ArchiveName.DEFAULT_FOLDER));
        ArchiveFile.write(archives, NAME, lines);
        append(new Archived(NAME.chain(), 1, head).event(Rig.HOME));
        file("audit.key", KEY.getBytes(UTF_8));

        List<Parser> parsers = new ArrayList<>(
                Parser.ofZip("an archive", Files.readAllBytes(archives.resolve(NAME.toString())), this::readArchive));
        parsers.add(new Parser("an export", utf8(String.join("\n", lines)), this::readExport));
        parsers.add(new Parser(
                "a checkpoint",
                utf8("tetra-ss checkpoint 1\nstore a\nlast-grant 9\nhead " + head + "\nposition 1\nremoved 2 4\n"),
                this::readCheckpoint));
        return parsers;
    }

    private void append(AuditEvent event) {
        head = new AuditChain(KEY).extend(head, TIME, List.of(event), (line, number) -> lines.add(line));
    }

    private boolean readArchive(byte[] zip) {
        Path file = file(ArchiveName.DEFAULT_FOLDER + "/" + NAME, zip);
        boolean intact = assertDoesNotThrow(() -> verifies(lines.get(2).getBytes(UTF_8)));
        try (ArchiveFile archive = new ArchiveFile(file, NAME)) {
            assertTrue(archive.find(ABOUT_1001).length() <= SegmentIndex.SIZE);
            archive.get(List.of(1L, 2L));
        } catch (IOException damaged) {
            return false;
        } catch (IllegalArgumentException e) {
            throw new AssertionError("a search passes over a file only at an IOException", e);
        }
        return intact;
    }

    private boolean readExport(byte[] export) throws IOException {
        boolean intact = verifies(export);
        assertTrue(!intact || new String(export, UTF_8).replace("\0", "").contains(head.seal()));
        return intact;
    }

    private boolean verifies(byte[] export) throws IOException {
        CommandLine command = new CommandLine(new VerifyCommand()).setOut(new PrintWriter(Writer.nullWriter()));
        command.parseArgs(file("trail.tsv", export).toString(), "--head", head.toString());
        return command.<VerifyCommand>getCommand().call() == 0;
    }

    private boolean readCheckpoint(byte[] contents) {
        Path file = file("checkpoint", contents);
        try (Checkpoint checkpoint = assertDoesNotThrow(() -> new Checkpoint(file, new Problems()))) {
            assertDoesNotThrow(() -> checkpoint.head().number() + checkpoint.lastGrant());
            return !checkpoint.wasUnreadable();
        }
    }
}
