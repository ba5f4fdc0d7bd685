package tetra.ss.lab;

import java.nio.file.Path;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.network.NetworkFile;

/** Runs the lab's switch. */
@Component(service = LabHost.class, configurationPid = "tetra.ss.lab", immediate = true)
@Designate(ocd = LabConfig.class)
public final class LabHost {
    private final Lab lab;

    @Activate
    public LabHost(LabConfig config) {
        Network first = config.network().isEmpty()
                ? NetworkFile.parse(NetworkFile.standard())
                : NetworkFile.read(Path.of(config.network()));
        Network second = NetworkFile.parse(NetworkFile.second());
        lab = new Lab(first.network().equals(second.network()) ? List.of(first) : List.of(first, second));
        configure(config);
    }

    @Modified
    void configure(LabConfig config) {
        lab.limitGrantsTo(config.grantBitBudget() < 0 ? Integer.MAX_VALUE : config.grantBitBudget());
    }

    @Deactivate
    void stop() {

        lab.close();
    }

    Lab lab() {
        return lab;
    }
}
