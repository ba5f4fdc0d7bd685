package tetra.ss.scenarios.docs;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.rig.Rig;

/** Generates the manual's references, and fails if the committed pages differ. */
class ReferencesTest {
    private static final Path ROOT = Path.of("../..");
    private static final String MARK = "<!-- ReferencesTest generates the rest of this page. -->\n";
    private static final String UPDATE = "mvn -Dquick -pl itests/scenarios -am package -Dtest=ReferencesTest"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dtetra.updateDocs=true";

    @Test
    void theReferencesSayWhatIsDeclared() throws Exception {
        Sources sources = new Sources(ROOT.resolve("bundles"));
        List<String> services = LayoutTest.services().stream().sorted().toList();
        check("reference-settings.md", new SettingsReference(sources).text());
        try (Rig rig = new Rig()) {
            check("reference-commands.md", new CommandsReference(sources, services, rig).text());
        }
        check("reference-pdus.md", services.stream().map(ReferencesTest::pdusOf).collect(joining()));
    }

    private static void check(String name, String tables) throws IOException {
        Path page = ROOT.resolve("docs").resolve(name);
        String committed = Files.readString(page);
        assertThat(committed).as(name).contains(MARK);
        String wanted = committed.substring(0, committed.indexOf(MARK)) + MARK + tables;
        if (Boolean.getBoolean("tetra.updateDocs")) {
            Files.writeString(page, wanted);
        }
        assertThat(Files.readAllLines(page))
                .as("docs/%s is stale. To regenerate it, run: %s", name, UPDATE)
                .containsExactlyElementsOf(wanted.lines().toList());
    }

    private static String pdusOf(String service) {
        String rows = ServiceLoader.load(PduLayouts.class).stream()
                .filter(provider -> provider.type().getName().startsWith("tetra.ss." + service + "."))
                .flatMap(provider -> provider.get().layouts().stream())
                .sorted(comparing((SsLayout layout) -> layout.type().code())
                        .thenComparing(SsLayout::pduType)
                        .thenComparing(ReferencesTest::rowOf))
                .map(ReferencesTest::rowOf)
                .distinct()
                .collect(joining());
        return "\n## [%s](../bundles/services/%s/README.md)\n\n".formatted(service.toUpperCase(Locale.ROOT), service)
                + "| SS type | PDU type | PDU | Direction | Source |\n|---|---|---|---|---|\n"
                + rows;
    }

    private static String rowOf(SsLayout layout) {
        String direction = layout.directions().size() > 1
                ? "either"
                : layout.directions().iterator().next().name().toLowerCase(Locale.ROOT);
        return Markdown.row(
                Integer.toString(layout.type().code()),
                Integer.toString(layout.pduType()),
                layout.name(),
                direction,
                layout.source().toString());
    }
}
