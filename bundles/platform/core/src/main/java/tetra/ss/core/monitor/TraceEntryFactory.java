package tetra.ss.core.monitor;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceRegistry;

/** Puts what happens into words and arrows. Thread-safe. */
final class TraceEntryFactory {
    private static final TraceMessage.End SWITCH = new TraceMessage.End(TraceMessage.End.Kind.SWITCH, "switch");
    private static final TraceMessage.End CORE = new TraceMessage.End(TraceMessage.End.Kind.SERVICE, "core");
    private static final int MAX_SITES_SHOWN = 32;

    private final ServiceRegistry registry;
    private final TraceAccessRules secrecy;
    private final Directory directory;
    private final Mni network;

    TraceEntryFactory(ServiceRegistry registry, TraceAccessRules secrecy, Directory directory) {
        this.registry = registry;
        this.secrecy = secrecy;
        this.directory = directory;
        network = directory.network();
    }

    TraceEntry fromRadio(Tsi sender, SsPdu pdu) {
        return note(radio(sender), service(pdu), List.of(sender), content(pdu, Direction.UP));
    }

    TraceEntry toRadio(Tsi recipient, SsPdu pdu) {
        return note(service(pdu), radio(recipient), List.of(recipient), content(pdu, Direction.DOWN));
    }

    /** Nobody can tell whose PDU it held. */
    TraceEntry unreadable(Tsi sender) {
        return note(radio(sender), CORE, List.of(sender), failure("unreadable U-FACILITY", "unreadable"))
                .needing(secrecy.ofAnything());
    }

    /** Returns a note for each SS PDU of an APDU, or else one for the APDU. */
    List<TraceEntry> ofApdu(Mni peer, boolean sent, Apdu apdu) {
        TraceMessage.End far = new TraceMessage.End(TraceMessage.End.Kind.PEER, peer.toString());
        List<SsPdu> pdus = List.of();
        List<Tsi> named = List.of();
        Direction direction = Direction.DOWN;
        if (apdu instanceof Apdu.Invoke invoke) {
            IsiMessage message = invoke.message();
            pdus = message.pdus();
            named = Stream.concat(message.source().stream(), message.destination().stream())
                    .toList();
            boolean forRadios = message.route() == IsiMessage.Route.NETWORK_TO_RADIO
                    || message.route() == IsiMessage.Route.CALL_TO_RADIOS;
            direction = forRadios ? Direction.DOWN : Direction.UP;
        } else if (apdu instanceof Apdu.Unsupported unsupported) {
            pdus = unsupported.rejects();
        }
        List<TraceEntry> notes = new ArrayList<>();
        for (SsPdu pdu : pdus) {
            TraceEntry.Pdu content = content(pdu, direction);
            TraceEntry note = note(sent ? service(pdu) : far, sent ? far : service(pdu), named, content);
            // Which network a bare SSI means depends on who wrote it.
            notes.add(
                    note.needing(content.guard().map(secrecy::overAll).stream().toList()));
        }
        if (pdus.isEmpty()) {
            TraceEntry.Event event = apdu instanceof Apdu.Failure failure
                    ? failure("ISI failure: " + words(failure.cause()), words(failure.cause()))
                    : failure("ISI refusal, or unreadable APDU", "unreadable");
            notes.add(note(sent ? CORE : far, sent ? far : CORE, named, event).needing(secrecy.ofAnything()));
        }
        return notes;
    }

    TraceEntry ofMobility(MobilityEvent event) {
        return note(radio(event.user()), SWITCH, List.of(event.user()), event(words(event.kind())));
    }

    /** It is one radio's affair, which the group's other members do not hear. */
    TraceEntry ofAttachment(UserEvent event, Tsi group) {
        String title = (event.kind() == UserEvent.Kind.ATTACHED ? "attached to " : "detached from ") + show(group);
        return new TraceEntry(
                radio(event.user()), SWITCH, null, List.of(event.user(), group), List.of(), event(title), List.of());
    }

    /** @param routed what is to be delivered; empty if it is barred */
    List<TraceEntry> ofShortMessage(ShortMessage sent, Optional<ShortMessage> routed) {
        Tsi sender = sent.sender().identity();
        Tsi recipient = sent.recipient().identity();
        Tsi last = routed.orElse(sent).recipient().identity();
        List<Tsi> named = Stream.of(
                        Stream.of(sender, recipient, last),
                        routed.orElse(sent).diversions().stream()
                                .map(step -> step.from().identity()))
                .flatMap(some -> some)
                .distinct()
                .toList();
        String title = (sent.emergency() ? "emergency status " : "short message ") + show(sender) + " to "
                + sent.shortNumber()
                        .map(dialled -> "short number " + dialled.value())
                        .orElse(show(recipient));
        TraceEntry message = note(radio(sender), SWITCH, named, event(title));
        if (routed.isEmpty()) {
            return List.of(message, note(CORE, SWITCH, named, failure("reject: barred", "barred")));
        }
        return last.equals(recipient)
                ? List.of(message)
                : List.of(message, note(CORE, SWITCH, named, event("deliver to " + show(last))));
    }

    TraceEntry ofShortData(ShortData message, Coverage limit) {
        return note(
                CORE,
                SWITCH,
                List.of(message.sender(), message.recipient()),
                event("limit short message to " + sitesOf(limit)));
    }

    TraceEntry ofRefusedCommand(CommandResult result) {
        return note(SWITCH, CORE, List.of(), failure("not sent: " + words(result), words(result)));
    }

    TraceEntry ofSession(Session session, String change) {
        Access access = session.access();
        String title = "%s %s %s: %s"
                .formatted(
                        show(access.listener()),
                        session.role() == Session.Role.INTRUDER ? "intrudes on" : "listens to",
                        show(access.target()),
                        change);
        TraceEntry.Event event = new TraceEntry.Event(
                title, List.of(fact("permission", access.permission().name())));
        return note(CORE, SWITCH, List.of(access.listener(), access.target()), event)
                .needing(List.of(RequiredGrant.of(access)));
    }

    /**
     * The called user's state is left out: busy, with no call to be seen, would give a listener away.
     *
     * @param connecting whether the call has yet to connect
     */
    TraceEntry ofEvent(CallEvent event, Optional<Tsi> actor, boolean connecting) {
        Call call = event.call();
        String title = words(event.kind())
                + switch (event.kind()) {
                    case SET_UP, OFFER, TRANSFER ->
                        " " + show(call.caller().identity()) + " to "
                                + event.shortNumber()
                                        .map(dialled -> "short number " + dialled.value())
                                        .orElse(show(call.called().identity()));
                    case RELEASE -> ": " + event.cause();
                    default -> actor.map(who -> " " + show(who)).orElse("");
                };
        List<TraceField> facts = new ArrayList<>(List.of(
                fact("caller", show(call.caller().identity()) + (call.caller().isRestricted() ? ", restricted" : "")),
                fact("called", show(call.called().identity())),
                fact(
                        "kind",
                        (call.isGroupCall() ? "group " : "individual ") + words(Traffic.of(call.service())) + ", "
                                + words(call.duplex())),
                fact("priority", call.priority() + (call.priority() == Call.EMERGENCY_PRIORITY ? ", emergency" : ""))));
        if (event.kind() == CallEvent.Kind.RELEASE && connecting && isFailure(event)) {
            facts.add(refusal(event.cause().toString()));
        }
        Optional<TraceMessage.End> cause = actor.map(this::radio);
        return note(
                cause.orElse(SWITCH),
                cause.isPresent() ? SWITCH : CORE,
                actor.stream().toList(),
                new TraceEntry.Event(title, facts));
    }

    /** Returns what a decision does to the call itself. */
    List<TraceEntry> ofDecision(CallEvent event, Decision decision) {
        List<TraceEntry.Event> changes = new ArrayList<>();
        Call before = event.call();
        Call after = decision.changedCall().orElse(before);
        if (after.mode() != before.mode()) {
            changes.add(event(words(after.mode())));
        }
        if (!after.called().identity().equals(before.called().identity())) {
            String how = event.shortNumber().isPresent() ? "short number is " : "divert to ";
            changes.add(event(how + show(after.called().identity())));
        }
        if (after.priority() != before.priority()) {
            changes.add(event("priority " + after.priority()));
        }
        if (after.coverage().isLimited() && !Objects.equals(after.coverage(), before.coverage())) {
            changes.add(event("limit to " + sitesOf(after.coverage())));
        }
        if (decision.parks()) {
            changes.add(event("park"));
        }
        decision.rejection().ifPresent(cause -> changes.add(failure("reject: " + cause, cause.toString())));
        return changes.stream()
                .map(change -> note(CORE, SWITCH, List.of(), change))
                .toList();
    }

    List<TraceEntry> ofAdditions(Tsi recipient, Additions additions) {
        Stream<TraceEntry> notification = additions.notification().stream()
                .map(told -> note(CORE, radio(recipient), List.of(recipient), event("notification: " + told)));
        return Stream.concat(notification, pdusOf(additions).map(pdu -> toRadio(recipient, pdu)))
                .toList();
    }

    static Stream<SsPdu> pdusOf(Additions additions) {
        return Stream.concat(additions.facilities().stream(), additions.followUp().stream());
    }

    static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private TraceEntry note(
            TraceMessage.End from, TraceMessage.End to, List<Tsi> identities, TraceEntry.Content content) {
        List<Tsi> groups = identities.stream()
                .filter(identity -> TraceFilter.isGroup(directory, identity))
                .toList();
        return new TraceEntry(from, to, null, identities, groups, content, List.of());
    }

    private TraceEntry.Pdu content(SsPdu pdu, Direction direction) {
        return new TraceEntry.Pdu(pdu, direction, secrecy.guardOf(pdu), false);
    }

    private TraceMessage.End radio(Tsi identity) {
        return new TraceMessage.End(TraceMessage.End.Kind.RADIO, show(identity));
    }

    private TraceMessage.End service(SsPdu pdu) {
        return registry.claimant(pdu)
                .map(slot -> new TraceMessage.End(TraceMessage.End.Kind.SERVICE, slot.name()))
                .orElse(CORE);
    }

    private String show(Tsi identity) {
        return identity.mni().equals(network) ? Integer.toString(identity.ssi()) : identity.toString();
    }

    /** The switch also ends a set-up that has made its caller join the group's running call. */
    private static boolean isFailure(CallEvent release) {
        return !release.cause().equals(DisconnectCause.USER_REQUEST)
                && !(release.call().isGroupCall() && release.cause().equals(DisconnectCause.SWMI_REQUEST));
    }

    private static String sitesOf(Coverage limit) {
        return "sites "
                + limit.sites()
                        .limit(MAX_SITES_SHOWN)
                        .mapToObj(Integer::toString)
                        .collect(joining(" ")) + (limit.sites().count() > MAX_SITES_SHOWN ? " and more" : "");
    }

    private static TraceEntry.Event event(String title) {
        return new TraceEntry.Event(title, List.of());
    }

    private static TraceEntry.Event failure(String title, String reason) {
        return new TraceEntry.Event(title, List.of(refusal(reason)));
    }

    static TraceField refusal(String reason) {
        return fact(TraceMessage.REFUSAL, reason);
    }

    private static TraceField fact(String name, String meaning) {
        return new TraceField(0, name, 0, 0, "", meaning);
    }
}
