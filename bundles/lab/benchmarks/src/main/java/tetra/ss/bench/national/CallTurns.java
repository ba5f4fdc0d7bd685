package tetra.ss.bench.national;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Path;

/**
 * Makes one turn of call set-ups for each line of its input, and answers with the processor time of one. Arguments: the
 * filled folder of 100,000 users, and the services.
 */
public final class CallTurns {
    private CallTurns() {}

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        BufferedReader turns = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        Country country = new Country(CallPath.FEW);
        try (FelixSwitch felix = new FelixSwitch(Path.of(arguments[0]), country, Installed.valueOf(arguments[1]))) {
            Calls calls = new Calls(felix, country);
            while (turns.readLine() != null) {
                figures.report("cpuMicros", CallPath.saturate(calls).cpuMicros());
            }
            calls.checkThatEveryServiceActed();
        }
    }
}
