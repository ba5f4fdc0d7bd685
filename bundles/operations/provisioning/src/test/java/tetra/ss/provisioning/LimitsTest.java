package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.id;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.provisioning.backup.BackupFile;
import tetra.ss.provisioning.csv.ByteSource;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.rows.LargeJobs;

/** What is too large for the heap, or too long to read, is refused early and changes nothing. */
class LimitsTest extends BackupScenario {
    private static final String AREAS = "ssi,number,shape,sites\n";

    @Test
    void oneLongListForManyUsersFitsWhereManyLongListsAreRefused() {
        rig.store().limitHeap(8);

        assertThat(load("areas", lists(20_000, 100, row -> "1..10000")).changed())
                .isEqualTo(100);
        assertThat(load("areas", lists(21_000, 100, row -> "1..10000")).changed())
                .isEqualTo(100);

        Path distinct =
                file(lists(20_500, 100, row -> row + ".." + (row + 9_999)).getBytes(UTF_8));
        for (boolean dryRun : List.of(true, false)) {
            assertThatThrownBy(() -> provisioner.importRows(
                            DISPATCHER,
                            "areas",
                            distinct,
                            new Provisioning.Options(dryRun, Optional.empty(), line -> {})))
                    .hasMessageContainingAll("nothing was imported", "not enough memory", "there are 8 MiB");
        }
        assertThat(rig.store().table("as.areas").keys().count()).isEqualTo(200);
    }

    @Test
    void aRestoreAndItsDryRunNameTheHeapThatWouldDo() throws IOException {
        Path file = backUpOfNames(20_000);
        rig.store().limitHeap(3);

        for (boolean dryRun : List.of(true, false)) {
            assertThatThrownBy(() -> backups.restore(DISPATCHER, file, dryRun))
                    .hasMessageContainingAll("nothing was restored", "at least 4 MiB");
        }
        assertThat(export("names")).isEqualTo("ssi,name\n");

        rig.store().limitHeap(4);
        assertThat(restore(file)).contains("tpi.names: 20000 set");
    }

    @Test
    void anImportAndARestoreDoNotShareTheHeap() {
        LargeJobs jobs = new LargeJobs();
        provisioner.setJobs(jobs);
        backups.setJobs(jobs);
        Path saved = backUp("saved.zip");
        rig.store()
                .whenPrepared(() -> assertThatThrownBy(() -> restore(saved)).hasMessage("wait for the running import"));

        assertThat(load("names", "ssi,name\n1001,Anna\n").changed()).isEqualTo(1);
    }

    @Test
    void aKindThatFillsTheHeapByItselfIsReportedAsHavingChangedNothing() {
        Path file = file(("ssi,name\n" + "1001,Anna\n".repeat(100_000)).getBytes(UTF_8));
        Provisioning.Options failing = new Provisioning.Options(false, Optional.empty(), line -> {
            throw new OutOfMemoryError("Java heap space");
        });

        assertThatThrownBy(() -> provisioner.importRows(DISPATCHER, "names", file, failing))
                .hasMessageContainingAll("nothing was imported", "the heap is full");
    }

    @Test
    void anEndlessCellIsRefusedAfterAFewMegabytes() {
        AtomicLong read = new AtomicLong();
        ByteSource endless = () ->
                new SequenceInputStream(new ByteArrayInputStream("ssi,name\n1001,".getBytes(UTF_8)), new InputStream() {
                    @Override
                    public int read() {
                        return read.incrementAndGet() < 20_000_000 ? 'x' : -1;
                    }
                });

        assertThatThrownBy(() -> new CsvReader(endless, List.of(Column.required("ssi")), Optional.empty()).next())
                .hasMessageContaining("row 2: longer than");
        assertThat(read).hasValueLessThan(5_000_000);
    }

    @Test
    void cellsAndRowsThatWouldTakeMinutesAreRefused() {
        refused("names", "ssi,name\n1001,a" + "\u0301\u0316".repeat(400_000), "more than 30 accents");
        refused("names", "ssi,name\n" + "\u03A3\u0130".repeat(400_000) + ",Anna", "is not an identity");
        refused("names", "ssi,name\n" + "\n".repeat(2_200_000), "rows are empty");
    }

    @Test
    void anArchiveThatUnpacksToFarMoreThanABackUpIsNotUnpacked() throws IOException {
        Path file = folder.resolve("packed.zip");
        try (ZipOutputStream zip = begin(file)) {
            zip.write(new byte[16 << 20]);
        }

        assertThatThrownBy(() -> new BackupFile(file)).hasMessageContaining("damaged in \"tables/tpi.names\"");
    }

    @Test
    void aLongExportIsPrintedWholeAsItComes() throws IOException {
        List<String> parts = new ArrayList<>();

        assertThat(export(10_000, new PrintedRows(parts::add))).isEmpty();

        assertThat(parts).hasSize(3);
        assertThat(String.join("\n", parts).lines().map(String::length))
                .hasSize(10_000)
                .containsOnly(999);
    }

    @Test
    void aScriptGetsAWholeExportOrAnError() throws IOException {
        assertThat(export(4_000, new PrintedRows(lines -> false)).length()).isEqualTo(3_999_999);
        assertThatThrownBy(() -> export(4_002, new PrintedRows(lines -> false)))
                .hasMessageContaining("give ss:export a file");
    }

    private static String export(int count, PrintedRows rows) throws IOException {
        for (int row = 0; row < count; row++) {
            rows.append("x".repeat(999)).append('\n');
        }
        return rows.finish();
    }

    private static String lists(int first, int rows, IntFunction<String> sites) {
        return IntStream.range(0, rows)
                .mapToObj(row -> (first + row) + ",1,sites," + sites.apply(row) + "\n")
                .collect(joining("", AREAS, ""));
    }

    private Path backUpOfNames(int names) throws IOException {
        load("names", "ssi,name\n1001,Anna\n");
        byte[] name = rig.store().table("tpi.names").get(id(1001).packed()).orElseThrow();
        load("names", "ssi,name\n1001,\n");
        Path file = folder.resolve("names.zip");
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(begin(file)))) {
            for (int ssi = 1; ssi <= names; ssi++) {
                out.writeLong(id(ssi).packed());
                out.writeInt(name.length);
                out.write(name);
            }
        }
        return file;
    }

    /** Writes a back-up as far as its table of names. */
    private ZipOutputStream begin(Path file) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file));
        zip.putNextEntry(new ZipEntry("tetra-ss-backup.properties"));
        zip.write("format=1\nnetwork=901-1\nmade=2026-01-01T00:00:00Z\ntables/tpi.names=claimed\n".getBytes(UTF_8));
        zip.putNextEntry(new ZipEntry("grants.csv"));
        zip.write(export("grants").getBytes(UTF_8));
        zip.putNextEntry(new ZipEntry("tables/tpi.names"));
        return zip;
    }
}
