package tetra.ss.bic;

import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.call.Place;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.StateFormats;
import tetra.ss.barring.BarringService;
import tetra.ss.barring.BarringSettings;
import tetra.ss.bic.pdu.BicLayouts;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallBarring.Incoming.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.bic",
        immediate = true)
@Designate(ocd = BicConfig.class)
@StateFormats(owner = "bic", reads = 1, writes = 1)
public final class Bic extends BarringService implements CallBarring.Incoming {

    private final CheckedConfig<BicConfig> config;

    @Activate
    public Bic(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(BicConfig.class, bundle, properties, Bic::settingsOf));
    }

    /** Makes the service without a framework. */
    public Bic(ServiceRuntime runtime, BicConfig config) {
        this(runtime, CheckedConfig.copyOf(BicConfig.class, config));
    }

    private Bic(ServiceRuntime runtime, CheckedConfig<BicConfig> config) {
        super(runtime, "bic", Place.INCOMING_BIC, new BicLayouts(), settingsOf(config.get()));
        this.config = config;
    }

    @Modified
    void configure(Map<String, Object> properties) {
        apply(settingsOf(config.update(properties)));
    }

    @Deactivate
    void deactivate() {
        config.close();
    }

    private static BarringSettings settingsOf(BicConfig config) {
        return BarringSettings.of(config.rejectWhileFaulty(), config.provisionalPdus(), config.exemptNumbers());
    }
}
