package tetra.ss.ppc;

import static tetra.ss.ppc.PpcNotation.FIRST_PRE_EMPTIVE;
import static tetra.ss.ppc.PpcNotation.TAKES_USERS;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Words;
import tetra.ss.ppc.pdu.PpcLayouts;
import tetra.ss.priority.Edit;
import tetra.ss.priority.Notation;
import tetra.ss.priority.PriorityService;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallPriorities.PreEmptive.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.ppc",
        immediate = true)
@Designate(ocd = PpcConfig.class)
@StateFormats(owner = "ppc", reads = 1, writes = 1)
public final class Ppc extends PriorityService implements CallPriorities.PreEmptive {
    private static final PpcLayouts PDUS = new PpcLayouts();
    private static final Notation NOTATION = new PpcNotation();
    private static final int UNDEFINED = -1;

    private final CheckedConfig<PpcConfig> config;

    @Activate
    public Ppc(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(PpcConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Ppc(ServiceRuntime runtime, PpcConfig config) {
        this(runtime, CheckedConfig.copyOf(PpcConfig.class, config));
    }

    private Ppc(ServiceRuntime runtime, CheckedConfig<PpcConfig> config) {
        super(
                runtime,
                Descriptor.of("ppc", SsType.PPC)
                        .using(Ability.PREEMPTION, "pre-emption")
                        .using(Ability.ROUTING, "a warning time for the called user")
                        .using(Ability.GROUPS, "taking a group's busy members"),
                MANAGE,
                NOTATION,
                PDUS,
                PpcNotation::limitsOf);
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());

        Preemptions preemptions = new Preemptions(kit, PDUS, config::get);
        kit.at(Place.OUTGOING_PPC, When.NOT_PLAIN, event -> verify(event, Place.OUTGOING_PC));
        kit.at(Place.INCOMING_PPC, When.NOT_PLAIN, event -> incoming(event, preemptions));
        // Nobody is pre-empted until all of table 1 has let the call through.
        kit.on(
                Set.of(CallEvent.Kind.OFFER),
                When.NOT_PLAIN,
                event -> takesUser(event) ? preemptions.takeUser(event) : Decision.GO_ON);
        kit.on(Set.of(CallEvent.Kind.CONGESTION), event -> {
            // The switch itself makes room for an emergency call, with no delay.
            if (!isExempt(event) && mayUse(event.call(), FIRST_PRE_EMPTIVE)) {
                preemptions.takeChannels(event);
            }
            return Decision.GO_ON;
        });
        kit.on(Set.of(CallEvent.Kind.CONNECT), When.NOT_PLAIN, event -> {
            if (event.call().isGroupCall() && mayUse(event.call(), TAKES_USERS)) {
                preemptions.takeMembers(event.call());
            }
            return Decision.GO_ON;
        });

        editing()
                .command(
                        "define IDS PRIORITY [nonmembers=N] [speech] [data] [deliver] [ack]",
                        "12 and 13 take channels; 14 and 15 take the called users too",
                        Ppc::definition)
                .command("withdraw IDS [deliver] [ack]", "allows no pre-emptive priority but emergency", words -> {
                    Set<String> given = words.options("deliver", "ack");
                    return withdrawal(new Withdrawal(given.contains("deliver"), given.contains("ack")));
                })
                .route(
                        "POST withdrawals/{ids}",
                        "Withdraws PPC",
                        Withdrawal.class,
                        Ppc::withdrawal,
                        PriorityResult.class);
        acceptEdit(
                PDUS.withdraw,
                PpcLayouts.Withdraw::parties,
                pdu -> withdrawal(new Withdrawal(pdu.deliver(), pdu.deliver() && pdu.acknowledge())),
                (parties, result) -> PDUS.withdrawAck.encode(new PpcLayouts.WithdrawAck(parties, result)));
        acceptWithdrawalAck(PDUS.removeAck);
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
    public CompletionStage<List<PriorityResult>> withdraw(Requester user, List<Tsi> parties, Withdrawal withdrawal) {
        return editing().call(user, parties, withdrawal(withdrawal));
    }

    @Override
    protected Optional<SsPdu> withdrawalPdu(boolean acknowledge) {
        return Optional.of(PDUS.remove.encode(acknowledge));
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        SsPdu pdu = arrived.pdu();
        if (PDUS.impending.matches(pdu) || PDUS.userPreEmpted.matches(pdu)) {
            return arrived.call().isPresent() ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
        }
        return PDUS.assign.matches(pdu) || PDUS.remove.matches(pdu) ? fromHomeOnly(arrived) : ForRadio.Passage.IF_ASKED;
    }

    /** Holds a pre-emptive priority to its limit (5.3.3.1). One that is allowed is none of PC's business. */
    private Decision verify(CallEvent event, Place placeOfPc) {
        Call call = event.call();
        int limit = call.priority() < FIRST_PRE_EMPTIVE || isExempt(event) ? UNDEFINED : limitOf(call);
        if (limit == UNDEFINED) {
            return Decision.GO_ON;
        }
        return limit < FIRST_PRE_EMPTIVE
                ? withPriority(call, FIRST_PRE_EMPTIVE - 1)
                : withPriority(call, Math.min(call.priority(), limit)).override(placeOfPc);
    }

    private Decision incoming(CallEvent event, Preemptions preemptions) {
        Call call = event.call();
        if (call.priority() < FIRST_PRE_EMPTIVE) {
            return Decision.GO_ON;
        }
        preemptions.offered(call);
        if (call.isGroupCall()) {
            // Only the network that controls a call may change its priority.
            return context.directory().isAbroad(call.called().identity())
                    ? Decision.GO_ON
                    : verify(event, Place.INCOMING_PC);
        }
        return takesUser(event) && preemptions.canTakeUser(call)
                ? Decision.GO_ON.override(Place.INCOMING_CW).override(Place.INCOMING_CFB)
                : Decision.GO_ON;
    }

    private boolean takesUser(CallEvent event) {
        Call call = event.call();
        if (call.isGroupCall() || !mayUse(call, TAKES_USERS) || event.isFailedOffer()) {
            return false;
        }
        return event.calledState() == CallEvent.CalledState.BUSY
                || (event.calledState() == CallEvent.CalledState.FREE && !call.isEmergency());
    }

    /** Tells whether a call has at least this priority, by right. */
    private boolean mayUse(Call call, int priority) {
        return call.priority() >= priority && call.mode() == CallMode.ORDINARY && limitOf(call) >= priority;
    }

    private int limitOf(Call call) {
        Directory directory = context.directory();
        Tsi caller = call.caller().identity();
        Limits group = limitsOfGroup(call).orElse(null);
        if (group != null) {
            boolean member = directory.isMember(caller, call.called().identity());
            return member ? group.high() : group.nonMembers().orElse(group.high());
        }
        Optional<Limits> own = limitsOfCaller(call);
        if (own.isPresent()) {
            return own.get().high();
        }
        PpcConfig settings = config.get();
        if (directory.isAbroad(caller)) {
            return settings.trustOtherNetworks() ? Call.EMERGENCY_PRIORITY : UNDEFINED;
        }
        return settings.defaultPriority() == 0 ? UNDEFINED : settings.defaultPriority();
    }

    private static Edit definition(Words words) {
        Optional<Integer> nonMembers = words.number("nonmembers");
        return Edit.of(Optional.of(NOTATION.checked(NOTATION.limits(priority(words), nonMembers))), words);
    }

    private static Edit withdrawal(Withdrawal asked) {
        Optional<Limits> none = Optional.of(Limits.upTo(0));
        return Edit.of(new Definition(none, none, asked.deliver(), asked.acknowledge()));
    }
}
