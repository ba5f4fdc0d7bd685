package tetra.ss.lab.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileTest {
    private static final String START = "network 901-1\nsite 1 52.52 13.40\nuser 1001 site 1\n";

    @TempDir
    Path folder;

    @Test
    void aFileFromWindowsReadsTheSame() throws IOException {
        String typed = "NETWORK 901-1 # Ü\r\n\r\n\tsite 1  52,52\u00A013,40 \r\nuser 1001 site 1";
        Network clean = NetworkFile.parse(START);
        assertThat(NetworkFile.read(Files.writeString(folder.resolve("a"), "\uFEFF" + typed)))
                .usingRecursiveComparison()
                .isEqualTo(clean);
        assertThat(NetworkFile.read(
                        Files.writeString(folder.resolve("b"), "\uFEFF" + typed, StandardCharsets.UTF_16LE)))
                .usingRecursiveComparison()
                .isEqualTo(clean);
        Path legacy = Files.writeString(folder.resolve("c"), typed, StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> NetworkFile.read(legacy)).hasMessageContaining("save it as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "user 1001 site 1 | 901-1-1001 is defined twice",
                "user 1002 site 2 | there is no site 2",
                "user 1002 site 1 vip | \"vip\" is not one of class-1",
                "user 2000..16000000 site 1 | a lab has at most 100000 users",
                "site 2 91 0 | \"91\" is not a latitude",
                "group 2001 1001..1002 | 901-1-1002 is not a user",
                "grant 1001 tpi.manage | expected an identity or range",
                "radio 1 | \"radio\" is not one of network"
            })
    void aMistakeIsNamedWithItsLine(String statement, String problem) {
        assertThatThrownBy(() -> NetworkFile.parse(START + statement)).hasMessageStartingWith("line 4: " + problem);
    }
}
