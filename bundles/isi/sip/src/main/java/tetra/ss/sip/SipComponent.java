package tetra.ss.sip;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.settings.CheckedConfig;

/** Runs the {@link SipLink} in a framework, on settings that are read strictly. Thread-safe. */
@Component(name = "tetra.ss.sip.SipLink", configurationPid = "tetra.ss.sip", immediate = true)
@Designate(ocd = SipConfig.class)
public final class SipComponent implements IsiLink, ProblemSource, CertificateSource {
    private final SipLink link;
    private final CheckedConfig<SipConfig> config;

    @Activate
    public SipComponent(
            @Reference IsiInbox inbox,
            @Reference Directory directory,
            BundleContext bundle,
            Map<String, Object> properties) {
        link = new SipLink(inbox, directory.network(), Clock.systemUTC());
        // The check is to run with them: only that shows whether the files can be read and the port is free.
        config = CheckedConfig.open(SipConfig.class, bundle, properties, link::configure);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        config.update(properties);
    }

    @Deactivate
    void stop() {
        config.close();
        link.close();
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return link.securityClassOf(peer);
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        return link.send(peer, apdu);
    }

    @Override
    public List<PeerInfo> peers() {
        return link.peers();
    }

    @Override
    public List<Expiry> certificates() {
        return link.certificates();
    }

    @Override
    public List<Problem> problems() {
        List<Problem> problems = new ArrayList<>(link.problems());
        if (link.peers().isEmpty() && config.isRefused("peers")) {
            problems.add(Problem.critical(
                    "the SIP link does not run, because its settings are refused; no other network can be reached",
                    "Correct the settings or their files, then save the settings again or restart the bundle"));
        }
        return problems;
    }
}
