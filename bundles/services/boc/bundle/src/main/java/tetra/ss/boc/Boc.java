package tetra.ss.boc;

import java.util.Map;
import java.util.Set;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Place;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.StateFormats;
import tetra.ss.barring.BarringService;
import tetra.ss.barring.BarringSettings;
import tetra.ss.boc.pdu.BocLayouts;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallBarring.Outgoing.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.boc",
        immediate = true)
@Designate(ocd = BocConfig.class)
@StateFormats(owner = "boc", reads = 1, writes = 1)
public final class Boc extends BarringService implements CallBarring.Outgoing {
    private final CheckedConfig<BocConfig> config;

    @Activate
    public Boc(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(BocConfig.class, bundle, properties, Boc::settingsOf));
    }

    /** Makes the service without a framework. */
    public Boc(ServiceRuntime runtime, BocConfig config) {
        this(runtime, CheckedConfig.copyOf(BocConfig.class, config));
    }

    private Boc(ServiceRuntime runtime, CheckedConfig<BocConfig> config) {
        super(runtime, "boc", Place.OUTGOING_BOC, new BocLayouts(), settingsOf(config.get()));
        this.config = config;
        kit.on(Set.of(CallEvent.Kind.OFFER), When.NOT_PLAIN, this::checkForwarding);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        apply(settingsOf(config.update(properties)));
    }

    @Deactivate
    void deactivate() {
        config.close();
    }

    /** Barring wins over forwarding (4.3.6 to 4.3.9), so nobody can forward a call to where they may not call. */
    private Decision checkForwarding(CallEvent event) {
        Call call = event.call();
        if (call.diversions().isEmpty()) {
            return Decision.GO_ON;
        }
        return Diversion.forwardingsOf(call).stream()
                .map(step -> decide(call, step.from(), step.to()))
                .filter(decision -> decision.rejection().isPresent())
                .findFirst()
                .orElse(Decision.GO_ON);
    }

    private static BarringSettings settingsOf(BocConfig config) {
        return BarringSettings.of(config.rejectWhileFaulty(), config.provisionalPdus(), config.exemptNumbers());
    }
}
