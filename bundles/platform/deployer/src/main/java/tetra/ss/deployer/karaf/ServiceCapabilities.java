package tetra.ss.deployer.karaf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleRevision;

/**
 * An empty bundle that declares the services which deployed bundles require. Karaf waives those requirements for a
 * bundle of our features, but not for one that it did not install itself. Without a provider that says so in its
 * manifest, which a switch need not, no feature could then be installed or removed.
 */
final class ServiceCapabilities {
    private static final String NAME = "tetra-ss-deployed-services";
    private static final Pattern TYPE = Pattern.compile("objectClass=([\\w.$]+)");

    private ServiceCapabilities() {}

    static void declareFor(List<Bundle> deployed, BundleContext context) throws IOException {
        String types = deployed.stream()
                .flatMap(bundle -> bundle.adapt(BundleRevision.class).getDeclaredRequirements("osgi.service").stream())
                .flatMap(requirement -> TYPE.matcher(
                                String.valueOf(requirement.getDirectives().get(Constants.FILTER_DIRECTIVE)))
                        .results())
                .map(type -> type.group(1))
                .distinct()
                .sorted()
                .collect(Collectors.joining(","));
        String capability = "osgi.service;objectClass:List<String>=\"" + types + "\"";
        Bundle installed = context.getBundle(NAME);
        try {
            if (installed != null) {
                if (capability.equals(installed.getHeaders().get(Constants.PROVIDE_CAPABILITY))) {
                    return;
                }
                installed.uninstall();
            }
            if (!types.isEmpty()) {
                context.installBundle(NAME, new ByteArrayInputStream(jarWith(capability)))
                        .start();
            }
        } catch (BundleException e) {
            throw new IOException(NAME + " cannot be installed: " + e.getMessage(), e);
        }
    }

    private static byte[] jarWith(String capability) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
        headers.putValue(Constants.BUNDLE_SYMBOLICNAME, NAME);
        headers.putValue(Constants.PROVIDE_CAPABILITY, capability);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new JarOutputStream(bytes, manifest).close();
        return bytes.toByteArray();
    }
}
