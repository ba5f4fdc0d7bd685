package tetra.ss.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium and its driver, both found on the path. It can reach nothing but loopback. */
final class Browser implements AutoCloseable {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots");

    private final ChromeDriverService service;
    private final RemoteWebDriver driver;

    Browser(Path profile) throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--window-size=1280,950",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .usingAnyFreePort()
                .withTimeout(RunningLab.PATIENCE)
                .build();
        service.start();
        try {
            driver = new RemoteWebDriver(service.getUrl(), options, false);
        } catch (WebDriverException e) {
            service.stop();
            throw e;
        }
    }

    RemoteWebDriver driver() {
        return driver;
    }

    /** Answers the login dialog as a bookmark with a password does, then opens a view such as "map?party=1" afresh. */
    void open(RunningLab lab, String login, String view) {
        driver.get(lab.page().toString().replace("://", "://" + login + ":" + lab.password(login) + "@") + "icon.svg");
        driver.executeScript("sessionStorage.clear()");
        driver.get(lab.page() + "#" + view);
        awaitText("#who", login);
    }

    /** Clicks a view's name in the header. */
    void goTo(String view) {
        find("nav a[data-view=" + view + "]").click();
    }

    void reload() {
        driver.navigate().refresh();
        awaitTrue("document.querySelector('#who').textContent !== ''");
    }

    String value(String field) {
        return find(field).getDomProperty("value");
    }

    WebElement find(String selector) {
        return patiently().until(() -> driver.findElement(By.cssSelector(selector)), WebElement::isDisplayed);
    }

    int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    String text(String selector) {
        return (String) driver.executeScript("return document.querySelector(arguments[0])?.innerText ?? ''", selector);
    }

    void awaitText(String selector, String... parts) {
        patiently().untilAsserted(() -> assertThat(text(selector)).contains(parts));
    }

    /** Waits until a JavaScript expression holds. */
    void awaitTrue(String expression) {
        patiently().alias(expression).until(() -> (Boolean) driver.executeScript("return " + expression));
    }

    void submit(String field, String value) {
        find(field).clear();
        find(field).sendKeys(value + "\n");
    }

    /** Returns the script errors and policy violations since it was last asked. A refused request is neither. */
    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches(".*(/api/|favicon).* Failed to load resource.*"))
                .toList();
    }

    void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(SCREENSHOTS).resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            // Its close() leaves the process running.
            service.stop();
        }
    }

    private static ConditionFactory patiently() {
        return RunningLab.eventually().ignoreExceptionsInstanceOf(WebDriverException.class);
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(program + " is not on the path"));
    }
}
