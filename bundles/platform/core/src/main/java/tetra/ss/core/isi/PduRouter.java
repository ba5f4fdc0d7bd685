package tetra.ss.core.isi;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.GuardedDownlink;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.state.StateReader;

/** Sends SS PDUs to their destination, in this network or another (EN 300 392-9, 9.1 and 9.2). */
public final class PduRouter {
    /** The licence feature. */
    static final String FEATURE = "isi";

    private static final Set<Action> ANSWERED = Set.of(Action.ACTIVATION, Action.DEFINITION, Action.INTERROGATION);

    private final CoreThread thread;
    private final IsiTransport transport;
    private final Outbox outbox;
    private final ServiceRegistry registry;
    private final RequestChecks checks;
    private final RequestQueue requests;
    private final GuardedDownlink downlink;
    private final CallTable calls;
    private final GrantManager grants;
    private final Sessions sessions;
    private final Directory directory;

    public PduRouter(
            CoreThread thread,
            Directory directory,
            IsiTransport transport,
            Outbox outbox,
            ServiceRegistry registry,
            RequestChecks checks,
            RequestQueue requests,
            GuardedDownlink downlink,
            CallTable calls,
            GrantManager grants,
            Sessions sessions) {
        this.thread = thread;
        this.directory = directory;
        this.transport = transport;
        this.outbox = outbox;
        this.registry = registry;
        this.checks = checks;
        this.requests = requests;
        this.downlink = downlink;
        this.calls = calls;
        this.grants = grants;
        this.sessions = sessions;
    }

    /** Sends to a user wherever they are registered, or to a group wherever it is attached. */
    public void send(Tsi recipient, SsPdu pdu) {
        // 9.2.2: only its home speaks to a group in other networks.
        Set<Mni> networks = directory.kindOf(recipient) != Directory.Kind.GROUP
                ? Set.of(directory.servingNetwork(recipient))
                : recipient.mni().equals(directory.network())
                        ? directory.attachedIn(recipient)
                        : Set.of(directory.network());
        for (Mni network : networks) {
            if (network.equals(directory.network())) {
                downlink.send(recipient, pdu);
            } else {
                tell(
                        IsiConnection.to(network),
                        IsiMessage.of(Route.NETWORK_TO_RADIO, recipient, List.of(pdu)),
                        rejects -> {});
            }
        }
    }

    /** Table 26 reaches all of a call's radios in a network, so it serves only where the recipient is the only one. */
    public void sendInCall(long id, Tsi recipient, SsPdu pdu) {
        if (!directory.isAbroad(recipient)) {
            downlink.sendInCall(id, recipient, pdu);
            calls
                    .find(id)
                    .filter(call ->
                            call.isGroupCall() && call.called().identity().equals(recipient))
                    .stream()
                    .flatMap(call -> directory.attachedIn(recipient).stream())
                    .filter(network -> !network.equals(directory.network()))
                    .forEach(network -> tell(
                            new IsiConnection(network, id),
                            IsiMessage.of(Route.CALL_TO_RADIOS, List.of(pdu)),
                            rejects -> {}));
        } else if (calls.find(id).filter(call -> isLoneParty(call, recipient)).isPresent()) {
            tell(
                    new IsiConnection(directory.servingNetwork(recipient), id),
                    IsiMessage.of(Route.CALL_TO_RADIOS, List.of(pdu)),
                    rejects -> {});
        } else {
            send(recipient, pdu);
        }
    }

    /** Sends a service's own PDU. The service hears of a failure as a signal that holds the reject. */
    public void signal(ServiceSlot from, Signal signal) {
        Route route = signal.destination().isPresent()
                ? (signal.source().isPresent() ? Route.SERVING_TO_SERVING : Route.NETWORK_TO_SERVING)
                : (signal.source().isPresent() ? Route.SERVING_TO_NETWORK : Route.NETWORK_TO_NETWORK);
        IsiConnection connection =
                new IsiConnection(signal.peer(), signal.call().orElse(IsiConnection.NO_CALL));
        IsiMessage message = new IsiMessage(
                connection.isInCall() ? Route.CALL_TO_NETWORK : route,
                signal.destination(),
                signal.source(),
                List.of(signal.pdu()));
        tell(connection, message, signalRejected(from, connection, message), Outbox.Sender.service(from.name()));
    }

    /** Begins a request that waited for its turn in the last core. */
    public void resume(RequestQueue.Waiting request) {
        Requester sender = request.sender();
        request.peer()
                .ifPresentOrElse(
                        peer -> forward(
                                sender, new IsiConnection(peer, request.call()), request.pdu(), false, () -> {}),
                        () -> requests.serve(
                                sender,
                                request.pdu(),
                                false,
                                answers -> answers.forEach(answer -> send(sender.identity(), answer))));
    }

    /** Carries on with the Invokes that the last core has sent. */
    public void restoreOutbox(StateReader in) {
        outbox.restore(in, sent -> {
            Outbox.Sender sender = sent.sender();
            Consumer<List<SsPdu>> rejected = rejects -> {};
            Runnable settled = () -> {};
            if (sender.service().isPresent()) {
                rejected = signalRejected(
                        registry.slot(sender.service().get()),
                        sent.connection(),
                        sent.invoke().message());
            } else if (sender.radio().isPresent()) {
                Tsi radio = sender.radio().get();
                rejected = rejects -> rejects.forEach(reject -> send(radio, reject));
                settled = sent.settled() ? settled : requests.occupy(radio);
            }
            return new Outbox.Interest(sent.awaitsAnswer(), rejected, settled, () -> {}, sender);
        });
    }

    private Consumer<List<SsPdu>> signalRejected(ServiceSlot from, IsiConnection connection, IsiMessage message) {
        return rejects -> {
            // 11.1.2 and 11.1.4.2.
            if (from.has(Descriptor.Trait.CLEARS_CALL)
                    && calls.find(connection.call()).isPresent()) {
                calls.tellCallerAtRelease(connection.call(), rejects);
                sessions.release(connection.call(), DisconnectCause.SS_SPECIFIC);
            }
            Signal failure = new Signal(
                    connection.peer(),
                    connection.isInCall() ? OptionalLong.of(connection.call()) : OptionalLong.empty(),
                    /* destination= */ message.source(),
                    /* source= */ message.destination(),
                    rejects.get(0));
            from.tell(service -> service.signal(failure));
        };
    }

    /** Returns the network that a PDU in a call is meant for. In a call within this network it never leaves (9.1). */
    public Mni destination(Call call, Tsi sender, Routeing routeing) {
        Mni own = directory.network();
        Mni named = switch (routeing.kind()) {
            case END_SWMI -> directory.farEnd(call, sender);
            case CALLED_HOME -> call.called().identity().mni();
            default -> routeing.network().orElse(own);
        };
        return named.equals(own) || isWithinThisNetwork(call) ? own : named;
    }

    private boolean isWithinThisNetwork(Call call) {
        Tsi called = call.called().identity();
        return !directory.isAbroad(call.caller().identity())
                && !directory.isAbroad(called)
                && (!call.isGroupCall() || directory.attachedIn(called).equals(Set.of(directory.network())));
    }

    /** Passes a radio's PDU on in its turn. The answers go to the radio as they come, and then {@code done} runs. */
    public void forward(Requester sender, Mni peer, SsPdu pdu, Runnable done) {
        forward(sender, IsiConnection.to(peer), pdu, /* limited= */ true, done);
    }

    /** Likewise for a PDU that came with a call event, which carries on in {@code then} and waits for nothing. */
    public void forward(CallEvent event, boolean goesOn, Mni peer, SsPdu pdu, Runnable then) {
        Requester sender = event.subject().orElseThrow();
        Call call = event.call();
        boolean toFarEnd = directory.farEnd(call, sender.identity()).equals(peer);
        boolean atSetUp = event.kind() == CallEvent.Kind.SET_UP;
        IsiConnection inCall = new IsiConnection(peer, call.id());
        classify(pdu, action -> {
            boolean invokes = action.map(Action.INVOCATION::equals).orElse(true);
            if (!goesOn && atSetUp && invokes) {
                checks.isiProblem(pdu).forEach(reject -> send(sender.identity(), reject));
            } else if (toFarEnd && atSetUp && invokes) {
                sendWithSetUp(sender, inCall, pdu);
            } else {
                // A call that is being set up may never get there, and the request is owed an answer all the same.
                IsiConnection connection = goesOn && toFarEnd && !atSetUp && isLoneParty(call, sender.identity())
                        ? inCall
                        : IsiConnection.to(peer);
                thread.soon(() -> forward(sender, connection, pdu, !call.isEmergency(), () -> {}));
            }
            then.run();
        });
    }

    /** Has the host export a migrated user's profiles again. */
    public void profilesChanged(Tsi user) {
        if (!user.mni().equals(directory.network())) {
            return;
        }
        if (directory.isAbroad(user)) {
            transport.withHost(host -> {
                host.profilesChanged(user);
                return true;
            });
        } else if (directory.kindOf(user) == Directory.Kind.GROUP
                && !Set.of(user.mni()).containsAll(directory.attachedIn(user))) {
            transport.withHost(host -> {
                host.groupProfilesChanged(user);
                return true;
            });
        }
    }

    private void forward(Requester sender, IsiConnection connection, SsPdu pdu, boolean limited, Runnable done) {
        Consumer<List<SsPdu>> toRadio = answers -> answers.forEach(answer -> send(sender.identity(), answer));
        RequestQueue.Waiting request =
                new RequestQueue.Waiting(sender, pdu, Optional.of(connection.peer()), connection.call());
        requests.forwardInTurn(
                request,
                limited,
                toRadio.andThen(unused -> done.run()),
                answered -> transport.whenReady(connection, () -> {
                    if (requests.leavesToSuccessor(request)) {
                        answered.accept(List.of());
                    } else if (!registry.allows(FEATURE) || !isOfItsClass(sender, connection.peer())) {
                        answered.accept(checks.isiProblem(pdu));
                    } else if (!grants.isAuthenticated(sender)) {
                        // The other network cannot be told so, and would take the user at their word.
                        requests.refuse(sender, pdu, Refusal.NOT_AUTHORIZED, answered);
                    } else {
                        IsiMessage message = connection.isInCall()
                                ? IsiMessage.of(Route.CALL_TO_NETWORK, List.of(pdu))
                                : IsiMessage.of(Route.RADIO_TO_NETWORK, sender.identity(), List.of(pdu));
                        classify(
                                pdu,
                                action -> outbox.send(
                                        connection,
                                        message,
                                        OptionalInt.empty(),
                                        new Outbox.Interest(
                                                isAnswered(pdu, action),
                                                expectAnswer(sender, connection, pdu),
                                                () -> answered.accept(List.of()),
                                                () -> {},
                                                Outbox.Sender.radio(sender.identity()))));
                    }
                }));
    }

    private boolean isAnswered(SsPdu pdu, Optional<Action> action) {
        return action.map(ANSWERED::contains).orElse(true)
                || registry.claimant(pdu)
                        .filter(slot -> slot.has(Descriptor.Trait.ALWAYS_ANSWERS))
                        .isPresent();
    }

    /** An invocation cannot wait for its turn. */
    private void sendWithSetUp(Requester sender, IsiConnection connection, SsPdu pdu) {
        Consumer<List<SsPdu>> rejected = expectAnswer(sender, connection, pdu);
        if (grants.isAuthenticated(sender) && isOfItsClass(sender, connection.peer())) {
            tell(
                    connection,
                    IsiMessage.of(Route.CALL_TO_NETWORK, List.of(pdu)),
                    rejected,
                    Outbox.Sender.radio(sender.identity()));
        } else {
            rejected.accept(checks.isiProblem(pdu));
        }
    }

    /** Lets the peer answer a radio, and returns what to do if the request is rejected instead. */
    private Consumer<List<SsPdu>> expectAnswer(Requester sender, IsiConnection connection, SsPdu pdu) {
        Runnable takeBack = outbox.openRequests().asked(sender.identity(), pdu.type(), connection.peer());
        return rejects -> {
            takeBack.run();
            rejects.forEach(reject -> send(sender.identity(), reject));
        };
    }

    /** Finds what a PDU asks for, if this network has its service too. It ends its task. */
    private void classify(SsPdu pdu, Consumer<Optional<Action>> then) {
        registry.claimant(pdu)
                .filter(ServiceSlot::isUsable)
                .ifPresentOrElse(
                        slot -> slot.call(
                                service -> service.actionOf(pdu), then, fault -> then.accept(Optional.empty())),
                        () -> then.accept(Optional.empty()));
    }

    private void tell(IsiConnection connection, IsiMessage message, Consumer<List<SsPdu>> rejected) {
        tell(connection, message, rejected, Outbox.Sender.CORE);
    }

    private void tell(
            IsiConnection connection, IsiMessage message, Consumer<List<SsPdu>> rejected, Outbox.Sender sender) {
        if (registry.allows(FEATURE)) {
            outbox.send(
                    connection,
                    message,
                    OptionalInt.empty(),
                    new Outbox.Interest(false, rejected, () -> {}, () -> {}, sender));
        } else {
            rejected.accept(checks.isiProblem(message.pdus().get(0)));
        }
    }

    /** 13.2.4. */
    private boolean isOfItsClass(Requester sender, Mni peer) {
        return transport.securityClassOf(peer).equals(Optional.of(sender.securityClass()));
    }

    private boolean isLoneParty(Call call, Tsi user) {
        return !call.isGroupCall()
                && (user.equals(call.caller().identity())
                        || user.equals(call.called().identity()))
                && !directory.farEnd(call, user).equals(directory.servingNetwork(user));
    }
}
