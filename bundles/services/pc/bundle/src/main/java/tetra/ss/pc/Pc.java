package tetra.ss.pc;

import java.util.Map;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.ss.SsType;
import tetra.ss.pc.pdu.PcLayouts;
import tetra.ss.priority.Edit;
import tetra.ss.priority.Notation;
import tetra.ss.priority.PriorityService;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallPriorities.Ordinary.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.pc",
        immediate = true)
@Designate(ocd = PcConfig.class)
@StateFormats(owner = "pc", reads = 1, writes = 1)
public final class Pc extends PriorityService implements CallPriorities.Ordinary {
    private static final PcLayouts PDUS = new PcLayouts();
    private static final Notation NOTATION = new PcNotation();

    private final CheckedConfig<PcConfig> config;

    @Activate
    public Pc(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(PcConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Pc(ServiceRuntime runtime, PcConfig config) {
        this(runtime, CheckedConfig.copyOf(PcConfig.class, config));
    }

    private Pc(ServiceRuntime runtime, CheckedConfig<PcConfig> config) {
        super(runtime, Descriptor.of("pc", SsType.PC), MANAGE, NOTATION, PDUS, PcNotation::limitsOf);
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        kit.at(Place.OUTGOING_PC, When.callerIn(LIMITS).or(When.calledIn(LIMITS)), this::outgoing);
        kit.at(Place.INCOMING_PC, When.calledIn(LIMITS), this::incoming);
        editing()
                .command(
                        "define IDS LOW HIGH [speech] [data] [deliver] [ack]",
                        "holds their calls between two priorities, from 1 to 11",
                        words -> Edit.of(
                                Optional.of(NOTATION.checked(Limits.between(priority(words), priority(words)))),
                                words));
    }

    @Modified
    void configure(Map<String, Object> properties) {
        config.update(properties);
    }

    @Deactivate
    void stop() {
        config.close();
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        return PDUS.assign.matches(arrived.pdu()) ? fromHomeOnly(arrived) : ForRadio.Passage.IF_ASKED;
    }

    private Decision outgoing(CallEvent event) {
        Optional<Limits> group = limitsOfGroup(event.call());
        return hold(event, group.isPresent() ? group : limitsOfCaller(event.call()));
    }

    /** A group's home holds the calls that come from other networks, or by a diversion. */
    private Decision incoming(CallEvent event) {
        Optional<Limits> group = limitsOfGroup(event.call());
        return group.isEmpty()
                        || context.directory().isAbroad(event.call().called().identity())
                ? Decision.GO_ON
                : hold(event, group);
    }

    /** A pre-emptive priority is held too. Where PPC allows one, it has had this place skipped. */
    private static Decision hold(CallEvent event, Optional<Limits> limits) {
        if (limits.isEmpty() || isExempt(event)) {
            return Decision.GO_ON;
        }
        int raised = Math.max(event.call().priority(), limits.get().low().orElse(0));
        return withPriority(event.call(), Math.min(raised, limits.get().high()));
    }
}
