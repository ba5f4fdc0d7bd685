package tetra.ss.cli.lab;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.osgi.framework.BundleException;
import tetra.ss.codec.text.Printable;

/** A script's results in the XML that CI servers read from JUnit. */
final class JUnitReport {
    /** Something that runs a script, and returns its exit status. */
    interface Run {
        int into(TestCases cases) throws IOException, BundleException;
    }

    private final Path file;
    private final Path script;

    JUnitReport(Path file, Path script) {
        this.file = file.toAbsolutePath();
        this.script = script;
    }

    /** The file says "error" from the start, so that a run that dies never leaves an earlier run's success behind. */
    int around(Run run) throws IOException, BundleException {
        if (Files.isRegularFile(file) && Files.size(file) > 0 && !isXml()) {
            throw new IllegalArgumentException(
                    "--junit would overwrite " + Printable.quote(file.toString()) + ", which is not an XML file");
        }
        write(error("the run did not finish"));
        TestCases cases = new TestCases();
        int status;
        try {
            status = run.into(cases);
        } catch (IOException | BundleException | RuntimeException e) {
            write(Stream.concat(cases.ended().stream(), error(String.valueOf(e.getMessage())).stream())
                    .toList());
            throw e;
        }
        if (!cases.ranAnything()) {
            String problem = Printable.quote(script.toString()) + " has no command, so it tests nothing";
            write(error(problem));
            throw new IllegalArgumentException(problem);
        }
        write(cases.ended());
        return status;
    }

    private boolean isXml() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == '<';
        }
    }

    private static List<TestCases.Case> error(String message) {
        return List.of(new TestCases.Case("script", TestCases.Outcome.ERROR, message, "", Duration.ZERO));
    }

    private void write(List<TestCases.Case> cases) {
        try {
            StringWriter text = new StringWriter();
            writeSuite(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), cases);
            Files.createDirectories(Objects.requireNonNullElse(file.getParent(), file));
            Files.writeString(file, text + "\n");
        } catch (IOException | XMLStreamException e) {
            throw new IllegalArgumentException(
                    "cannot write the results to " + Printable.quote(file.toString()) + ": "
                            + Printable.escape(e.toString()),
                    e);
        }
    }

    private void writeSuite(XMLStreamWriter xml, List<TestCases.Case> cases) throws XMLStreamException {
        String suite = line(String.valueOf(script.getFileName()).replaceFirst("\\.gosh$", ""));
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", suite);
        xml.writeAttribute("tests", Integer.toString(cases.size()));
        xml.writeAttribute("failures", count(cases, TestCases.Outcome.FAILED));
        xml.writeAttribute("errors", count(cases, TestCases.Outcome.ERROR));
        xml.writeAttribute("skipped", count(cases, TestCases.Outcome.SKIPPED));
        xml.writeAttribute(
                "time", seconds(cases.stream().map(TestCases.Case::took).reduce(Duration.ZERO, Duration::plus)));
        for (TestCases.Case one : cases) {
            xml.writeCharacters("\n  ");
            writeCase(xml, suite, one);
        }
        xml.writeCharacters("\n");
        xml.writeEndDocument();
        xml.close();
    }

    private static void writeCase(XMLStreamWriter xml, String suite, TestCases.Case one) throws XMLStreamException {
        xml.writeStartElement("testcase");
        xml.writeAttribute("classname", suite);
        xml.writeAttribute("name", line(one.name()));
        xml.writeAttribute("time", seconds(one.took()));
        if (one.outcome() != TestCases.Outcome.PASSED) {
            xml.writeStartElement(
                    switch (one.outcome()) {
                        case FAILED -> "failure";
                        case SKIPPED -> "skipped";
                        default -> "error";
                    });
            xml.writeAttribute("message", line(one.message().lines().findFirst().orElse("")));
            xml.writeCharacters(lines(one.message()));
            xml.writeEndElement();
        }
        if (!one.output().isEmpty()) {
            xml.writeStartElement("system-out");
            xml.writeCharacters(lines(one.output()));
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }

    private static String count(List<TestCases.Case> cases, TestCases.Outcome outcome) {
        return Long.toString(
                cases.stream().filter(one -> one.outcome() == outcome).count());
    }

    private static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.3f", time.toMillis() / 1000.0);
    }

    private static String lines(String text) {
        return text.lines().map(JUnitReport::line).collect(joining("\n"));
    }

    /** XML has no way at all to write control characters, lone surrogates, U+FFFE and U+FFFF. */
    private static String line(String text) {
        return Printable.escape(text)
                .replace(Character.toString(0xFFFE), "\\uFFFE")
                .replace(Character.toString(0xFFFF), "\\uFFFF");
    }
}
