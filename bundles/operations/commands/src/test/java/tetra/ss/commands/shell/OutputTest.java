package tetra.ss.commands.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.gogo.runtime.threadio.ThreadIOImpl;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTest {
    @ParameterizedTest
    @CsvSource({"ss:rows, true, row", "x = ss:rows names, false, ''", "x = (ss:rows), false, ''"})
    void aPartIsPrintedUnlessAScriptTakesTheResult(String line, boolean printed, String shown) throws Exception {
        ThreadIOImpl streams = new ThreadIOImpl();
        streams.start();
        CommandProcessorImpl gogo = new CommandProcessorImpl(streams);
        gogo.addCommand("ss", (Function) (session, words) -> Output.printPart("row"), "rows");
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (CommandSession session = gogo.createSession(InputStream.nullInputStream(), out, out)) {
            assertThat(session.execute(line)).isEqualTo(printed);
            assertThat(out.toString(UTF_8).strip()).isEqualTo(shown);
        } finally {
            gogo.stop();
            streams.stop();
        }
    }
}
