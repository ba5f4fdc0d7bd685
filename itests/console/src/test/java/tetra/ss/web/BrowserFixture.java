package tetra.ss.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One lab and one Chromium for all the tests of a class. Screenshots go to target/screenshots. */
@Tag("browser")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BrowserFixture {
    static final String MARKUP = "<img src=x onerror=alert(1)>";

    Path folder;
    RunningLab lab;
    Browser browser;

    /** Starts the lab, with its default network unless a class needs another. */
    RunningLab startLab(Path folder) throws IOException {
        return new RunningLab();
    }

    @BeforeAll
    final void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        lab = startLab(folder);
        browser = new Browser(folder.resolve("profile"));
    }

    @AfterEach
    final void noScriptFailedAndNoPolicyWasBroken() {
        assertThat(browser.errors()).isEmpty();
    }

    @AfterAll
    final void stop() {
        try (RunningLab running = lab) {
            if (browser != null) {
                browser.close();
            }
        }
    }
}
