package tetra.ss.commands.shell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.component.AnyService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.codec.text.Printable;

/**
 * Takes the place of two of Felix's commands, where those are installed. Felix's {@code start} takes no symbolic name,
 * though its {@code stop} does, and its {@code refresh} throws unless it is given a bundle.
 */
@Component(
        service = BundleCommands.class,
        property = {
            "osgi.command.scope=felix",
            "osgi.command.function=start",
            "osgi.command.function=refresh",
            Constants.SERVICE_RANKING + ":Integer=1"
        },
        reference =
                @Reference(
                        name = "felix",
                        service = AnyService.class,
                        target = "(objectClass=org.apache.felix.gogo.command.Basic)"))
public final class BundleCommands {
    private final BundleContext framework;

    @Activate
    public BundleCommands(BundleContext bundle) {
        framework = bundle.getBundle(Constants.SYSTEM_BUNDLE_ID).getBundleContext();
    }

    /** Takes numbers, symbolic names and URLs, and Felix's options. */
    public void start(String... words) throws BundleException {
        int options = 0;
        List<Bundle> bundles = new ArrayList<>();
        for (String word : words) {
            switch (word) {
                case "-t", "--transient" -> options |= Bundle.START_TRANSIENT;
                case "-p", "--policy" -> options |= Bundle.START_ACTIVATION_POLICY;
                default -> bundles.add(word.contains(":") ? framework.installBundle(word) : installed(word));
            }
        }
        if (bundles.isEmpty()) {
            throw new IllegalArgumentException("usage: start [-t] [-p] BUNDLE...");
        }
        for (Bundle bundle : bundles) {
            bundle.start(options);
        }
    }

    /** With no bundle, it refreshes those that have been updated or removed. */
    public void refresh(Bundle... bundles) {
        framework
                .getBundle()
                .adapt(FrameworkWiring.class)
                .refreshBundles(bundles.length == 0 ? null : List.of(bundles));
    }

    /** During a probation two versions are installed, and the later one is in charge. */
    private Bundle installed(String word) {
        return Stream.of(framework.getBundles())
                .filter(bundle ->
                        word.equals(bundle.getSymbolicName()) || word.equals(Long.toString(bundle.getBundleId())))
                .max(Comparator.comparingLong(Bundle::getBundleId))
                .orElseThrow(() -> new IllegalArgumentException(
                        "no bundle has the name or number " + Printable.excerpt(word) + "; lb -s lists them"));
    }
}
