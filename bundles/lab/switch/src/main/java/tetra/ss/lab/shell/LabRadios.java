package tetra.ss.lab.shell;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.api.Radios;
import tetra.ss.lab.api.Terminal;

/** Offers the radios to the services' own lab commands. */
@Component
public final class LabRadios implements Radios {
    private final Lab lab;
    private final Transcript transcript;

    @Activate
    public LabRadios(@Reference LabConnection connection, @Reference Transcript transcript) {
        lab = connection.lab();
        this.transcript = transcript;
    }

    @Override
    public Mni network() {
        return lab.network().network();
    }

    @Override
    public List<Terminal> all() {
        return List.copyOf(lab.air().radios());
    }

    @Override
    public Tsi find(Tsi identity) {
        return lab.find(identity);
    }

    @Override
    public Terminal radio(Tsi identity) {
        return lab.radio(identity);
    }

    @Override
    public Optional<String> observe(Runnable action) {
        return Optional.ofNullable(transcript.show(lab.observe(action)));
    }
}
