package tetra.ss.cli.pdu;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;

/** One run of a command, with a made-up service beside the built-in layouts. */
record Run(int status, String out, String err) {
    private static final Catalog CATALOG = new Catalog(List.of(new ExampleLayouts()));

    static Run decode(String input, String... arguments) {
        return decode(stream(input), arguments);
    }

    static Run decode(InputStream input, String... arguments) {
        return of(new DecodeCommand(() -> input, () -> CATALOG), arguments);
    }

    static Run encode(String input, String... arguments) {
        return of(new EncodeCommand(() -> stream(input), () -> CATALOG), arguments);
    }

    static Run of(Object command, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandLine(command)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
        return new Run(
                status,
                out.toString().replace(System.lineSeparator(), "\n"),
                err.toString().replace(System.lineSeparator(), "\n"));
    }

    /** Reads JSON that is written with single quotes. */
    static ObjectNode json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    ObjectNode json() {
        return Json.parse(out);
    }

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }
}
