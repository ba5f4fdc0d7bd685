package tetra.ss.core.isi;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.isi.IsiMessage.Route;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.isi.ReceivedInvokes.Operation;
import tetra.ss.core.isi.ReceivedInvokes.State;
import tetra.ss.core.listening.Consents;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.GuardedDownlink;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Settings;

/** Takes an Invoke's SS PDUs to their destination (9.2.3), and answers for an absent user or service (11.1). */
public final class InvokeHandler {
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final IsiTransport transport;
    private final Outbox outbox;
    private final ServiceRegistry registry;
    private final RequestChecks checks;
    private final RequestQueue requests;
    private final GuardedDownlink downlink;
    private final CallTable calls;
    private final Directory directory;
    private final Mni network;
    private final Consents consents;
    private final PeerPduFilter filter;

    public InvokeHandler(
            Counters counters,
            Supplier<Settings> settings,
            Directory directory,
            IsiTransport transport,
            Outbox outbox,
            ServiceRegistry registry,
            RequestChecks checks,
            RequestQueue requests,
            GuardedDownlink downlink,
            CallTable calls,
            Consents consents) {
        this.counters = counters;
        this.settings = settings;
        this.directory = directory;
        this.transport = transport;
        this.outbox = outbox;
        this.registry = registry;
        this.checks = checks;
        this.requests = requests;
        this.downlink = downlink;
        this.calls = calls;
        this.consents = consents;
        filter = new PeerPduFilter(directory, outbox, registry, checks);
        network = directory.network();
    }

    /** Replies as the Invoke needs, and then runs {@code done}, whatever goes wrong. It ends its task. */
    void handle(IsiConnection connection, Apdu.Invoke invoke, Operation operation, Runnable done) {
        Handling handling = new Handling(connection, invoke, operation, done);
        handling.step(handling::start);
    }

    /** The handling of one Invoke. Each step that calls a service carries on in its continuation. */
    private final class Handling {
        private final IsiConnection connection;
        private final Apdu.Invoke invoke;
        private final IsiMessage message;
        private final Operation operation;
        private final Runnable done;
        private final Iterator<SsPdu> left;
        private final List<SsPdu> answers = new ArrayList<>();
        private final List<SsPdu> unsupported = new ArrayList<>();
        private @Nullable Tsi asker;
        private int repliesOnTheirWay;
        private boolean anyCarriedOut;
        private boolean ended;

        Handling(IsiConnection connection, Apdu.Invoke invoke, Operation operation, Runnable done) {
            this.connection = connection;
            this.invoke = invoke;
            this.operation = operation;
            this.done = done;
            message = invoke.message();
            left = asked().iterator();
        }

        /** Runs a step that may begin a task. A fault in it must not leave the Invoke in core for ever. */
        void step(Runnable step) {
            try {
                step.run();
            } catch (RuntimeException | Error e) {
                counters.count("faults.isi");
                end(Optional.of(unspecified()));
                throw e;
            }
        }

        void start() {
            boolean forRadios = message.route() == Route.NETWORK_TO_RADIO || message.route() == Route.CALL_TO_RADIOS;
            if (!forRadios && !left.hasNext()) {
                // The peer could not reach the user. The standard leaves the reaction open (11.1.1.1).
                counters.count("isi.undelivered");
                finish();
            } else if (!peerMaySendIt()) {
                forbid();
            } else if (forRadios && outbox.isLate(connection, invoke)) {
                counters.count("isi.late");
                finish();
            } else if (forRadios) {
                (connection.isInCall() ? partyInCall() : message.destination()).ifPresentOrElse(this::toRadio, () -> {
                    refuseAsAbsent(Optional.empty());
                    finish();
                });
            } else if (message.destination().filter(user -> !isHere(user)).isPresent()) {
                toAbsentUsersNetwork(message.destination().get());
            } else {
                next();
            }
        }

        /** A peer speaks for its own users and its visitors, and only a group's home speaks to it (9.2.2). */
        private boolean peerMaySendIt() {
            return message.source()
                            .map(user ->
                                    directory.servingNetwork(user).equals(connection.peer()) || mayBeItsVisitor(user))
                            .orElse(true)
                    && message.destination()
                            .map(to -> directory.kindOf(to) != Directory.Kind.GROUP
                                    || to.mni().equals(connection.peer()))
                            .orElse(true);
        }

        /** Table 27, routeing 110. Only their home and the visited network know where a third network's user is. */
        private boolean mayBeItsVisitor(Tsi user) {
            return message.route() == Route.RADIO_TO_NETWORK
                    && settings.get().trustPeersVisitors()
                    && !user.mni().equals(network)
                    && directory.servingNetwork(user).equals(user.mni());
        }

        private void forbid() {
            counters.count("isi.forbidden");
            end(Optional.of(unspecified()));
        }

        private Apdu unspecified() {
            return new Apdu.Failure(OptionalInt.of(invoke.id()), Apdu.Cause.UNSPECIFIED);
        }

        /** Returns whom the peer can mean in a call: its own group, or the party at the other end from one that it serves. */
        private Optional<Tsi> partyInCall() {
            return calls.find(connection.call()).stream()
                    .flatMap(call -> (call.isGroupCall()
                                    ? Stream.of(call.called())
                                    : Stream.of(call.caller(), call.called()))
                            .map(Party::identity)
                            .filter(party -> isHere(party)
                                    && (call.isGroupCall() ? party.mni() : directory.farEnd(call, party))
                                            .equals(connection.peer())))
                    .findFirst();
        }

        private void toRadio(Tsi to) {
            boolean here = isHere(to) && (connection.isInCall() || isLicensed());
            if (!here && !canRelay(to)) {
                refuseAsAbsent(Optional.of(to));
                finish();
                return;
            }
            filter.apply(
                    connection,
                    to,
                    message.pdus(),
                    filtered -> step(() -> {
                        anyCarriedOut = !filtered.pdus().isEmpty();
                        if (here && connection.isInCall()) {
                            filtered.pdus().forEach(pdu -> downlink.sendInCall(connection.call(), to, pdu));
                        } else if (here) {
                            filtered.pdus().forEach(pdu -> downlink.send(to, pdu));
                        } else if (!filtered.pdus().isEmpty()) {
                            relayOrRefuse(to, IsiMessage.of(Route.NETWORK_TO_RADIO, to, filtered.pdus()));
                        }
                        if (filtered.answers()) {
                            outbox.answered(connection, invoke);
                        }
                        if (filtered.barred()) {
                            outbox.barred(connection, invoke);
                            forbid();
                        } else {
                            finish();
                        }
                    }));
        }

        /** "Not supported" comes before "the user is absent" (11.1). */
        private void toAbsentUsersNetwork(Tsi user) {
            if (!canRelay(user)) {
                asked().stream()
                        .filter(pdu -> serviceFor(pdu).isEmpty())
                        .forEach(pdu -> unsupported.add(SsPdu.notSupported(pdu.type())));
            }
            if (unsupported.isEmpty()) {
                relayOrRefuse(user, message);
            }
            finish();
        }

        /** Only a user's home passes anything on, and never to a home or back, so nothing goes round in a loop. */
        private boolean canRelay(Tsi user) {
            return user.mni().equals(network)
                    && directory.isAbroad(user)
                    && !directory.servingNetwork(user).equals(connection.peer())
                    && message.source().isEmpty()
                    && isLicensed()
                    && isSameClass(directory.servingNetwork(user));
        }

        private boolean isSameClass(Mni other) {
            return transport.securityClassOf(other).equals(transport.securityClassOf(connection.peer()));
        }

        private void relayOrRefuse(Tsi user, IsiMessage relayed) {
            if (canRelay(user)) {
                outbox.send(
                        IsiConnection.to(directory.servingNetwork(user)),
                        relayed,
                        OptionalInt.empty(),
                        Outbox.Interest.told(rejects -> refuseAsAbsent(Optional.of(user))));
            } else {
                refuseAsAbsent(Optional.of(user));
            }
        }

        /** Answers for an absent user: an Invoke with a reject for each PDU (11.1.1). */
        private void refuseAsAbsent(Optional<Tsi> user) {
            counters.count("isi.absent");
            send(
                    asked().stream().map(pdu -> SsPdu.isiProblem(pdu.type())).toList(),
                    rejects -> user.map(absent -> IsiMessage.of(Route.SERVING_TO_NETWORK, absent, rejects))
                            .orElseGet(() -> IsiMessage.of(Route.CALL_TO_NETWORK, rejects)));
        }

        private void next() {
            if (!left.hasNext()) {
                anyCarriedOut = unsupported.size() < asked().size();
                finish();
                return;
            }
            SsPdu pdu = left.next();
            ServiceSlot slot = serviceFor(pdu).orElse(null);
            if (message.route() == Route.RADIO_TO_NETWORK && isLicensed()) {
                serve(message.source().orElseThrow(), pdu);
            } else if (message.route() == Route.NETWORK_TO_NETWORK && consents.claims(pdu)) {
                consents.take(connection.peer(), pdu, read -> step(read ? this::next : () -> lacksAction(pdu)));
            } else if (slot == null) {
                unsupported.add(SsPdu.notSupported(pdu.type()));
                next();
            } else {
                Signal signal = new Signal(
                        connection.peer(),
                        connection.isInCall() ? OptionalLong.of(connection.call()) : OptionalLong.empty(),
                        message.destination(),
                        message.source(),
                        pdu);
                slot.call(
                        service -> service.signal(signal),
                        taken -> step(taken ? this::next : () -> fromUserInCall(pdu)),
                        fault -> step(() -> lacksAction(pdu)));
            }
        }

        /** Table 26 names no source, so only the one party that the peer serves can be meant. */
        private void fromUserInCall(SsPdu pdu) {
            Optional<Call> call = calls.find(connection.call());
            if (connection.isInCall()
                    && call.isEmpty()
                    && calls.keepForSetUp(connection.call(), connection.peer(), pdu)) {
                next();
                return;
            }
            List<Tsi> parties = call.filter(known -> !known.isGroupCall()).stream()
                    .flatMap(known ->
                            Stream.of(known.caller().identity(), known.called().identity()))
                    .filter(party -> directory.servingNetwork(party).equals(connection.peer()))
                    .toList();
            if (parties.size() == 1) {
                serve(parties.get(0), pdu);
            } else {
                lacksAction(pdu);
            }
        }

        /** The ISI does not say whether a user is authenticated. Its peers pass on only those who are. */
        private void serve(Tsi user, SsPdu pdu) {
            asker = user;
            Requester.SecurityClass level =
                    transport.securityClassOf(connection.peer()).orElse(Requester.SecurityClass.CLASS_1);
            requests.serve(
                    new Requester(user, level, Requester.Authentication.AUTHENTICATED),
                    pdu,
                    given -> step(() -> answered(pdu, given)));
        }

        private void lacksAction(SsPdu pdu) {
            unsupported.add(SsPdu.actionNotSupported(pdu.type(), pdu.pduType()));
            next();
        }

        private void answered(SsPdu request, List<SsPdu> given) {
            for (SsPdu answer : given) {
                boolean caseB = checks.isReject(answer)
                        ? answer.pduType() != SsPdu.ISI_PROBLEM
                        : answer.equals(SsPdu.actionNotSupported(request.type(), request.pduType()));
                (caseB ? unsupported : answers).add(answer);
            }
            next();
        }

        private void finish() {
            send(
                    answers,
                    part -> connection.isInCall()
                            ? IsiMessage.of(Route.CALL_TO_RADIOS, part)
                            : IsiMessage.of(Route.NETWORK_TO_RADIO, requireNonNull(asker), part));
            end(unsupported.isEmpty() ? Optional.empty() : Optional.of(new Apdu.Unsupported(invoke.id(), unsupported)));
        }

        private void end(Optional<Apdu> refusal) {
            if (ended) {
                return;
            }
            ended = true;
            done.run();
            if (anyCarriedOut) {
                refusal.ifPresent(operation::refusedInPart);
            } else if (refusal.isPresent()) {
                operation.end(State.REFUSED);
            }
            if (repliesOnTheirWay == 0) {
                operation.end(State.UNANSWERED);
            }
            refusal.ifPresent(apdu -> transport.refuse(connection, apdu));
        }

        private void replyArrived() {
            if (--repliesOnTheirWay == 0) {
                operation.end(State.ANSWERED);
            }
        }

        private void send(List<SsPdu> pdus, Function<List<SsPdu>, IsiMessage> reply) {
            for (int from = 0; from < pdus.size(); from += IsiMessage.MAX_PDUS) {
                IsiMessage part = reply.apply(pdus.subList(from, Math.min(pdus.size(), from + IsiMessage.MAX_PDUS)));
                repliesOnTheirWay++;
                outbox.send(connection, part, OptionalInt.of(invoke.id()), Outbox.Interest.reply(this::replyArrived));
            }
        }

        /** Answering a reject could go back and forth for ever. */
        private List<SsPdu> asked() {
            return message.pdus().stream().filter(pdu -> !checks.isReject(pdu)).toList();
        }

        private Optional<ServiceSlot> serviceFor(SsPdu pdu) {
            return registry.claimant(pdu).filter(slot -> slot.isUsable() && registry.isLicensed(slot) && isLicensed());
        }

        private boolean isLicensed() {
            return registry.allows(PduRouter.FEATURE);
        }

        private boolean isHere(Tsi identity) {
            return directory.kindOf(identity) == Directory.Kind.GROUP
                    ? directory.attachedIn(identity).contains(network)
                    : !directory.isAbroad(identity) && directory.isReachable(identity);
        }
    }
}
