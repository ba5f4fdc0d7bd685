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
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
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

    private final SwitchClock clock;
    private final ServiceRegistry registry;
    private final TraceAccessRules secrecy;
    private final Mni network;

    TraceEntryFactory(SwitchClock clock, ServiceRegistry registry, TraceAccessRules secrecy, Mni network) {
        this.clock = clock;
        this.registry = registry;
        this.secrecy = secrecy;
        this.network = network;
    }

    TraceEntry fromRadio(Tsi sender, SsPdu pdu) {
        return note(radio(sender), service(pdu), List.of(sender), content(pdu, Direction.UP));
    }

    TraceEntry toRadio(Tsi recipient, SsPdu pdu) {
        return note(service(pdu), radio(recipient), List.of(recipient), content(pdu, Direction.DOWN));
    }

    /** Nobody can tell whose PDU it held. */
    TraceEntry unreadable(Tsi sender) {
        return note(radio(sender), CORE, List.of(sender), new TraceEntry.Event("unreadable U-FACILITY", List.of()))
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
            String title = apdu instanceof Apdu.Failure failure
                    ? "ISI failure: " + words(failure.cause())
                    : "ISI refusal, or unreadable APDU";
            notes.add(note(sent ? CORE : far, sent ? far : CORE, named, new TraceEntry.Event(title, List.of()))
                    .needing(secrecy.ofAnything()));
        }
        return notes;
    }

    TraceEntry ofMobility(MobilityEvent event) {
        return note(
                radio(event.user()),
                SWITCH,
                List.of(event.user()),
                new TraceEntry.Event(words(event.kind()), List.of()));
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

    /** The called user's state is left out: busy, with no call to be seen, would give a listener away. */
    TraceEntry ofEvent(CallEvent event, Optional<Tsi> actor) {
        Call call = event.call();
        String title = words(event.kind())
                + switch (event.kind()) {
                    case SET_UP, OFFER, TRANSFER ->
                        " " + show(call.caller().identity()) + " to "
                                + show(call.called().identity());
                    case RELEASE -> ": " + event.cause();
                    default -> actor.map(who -> " " + show(who)).orElse("");
                };
        List<TraceField> facts = List.of(
                fact("caller", show(call.caller().identity())),
                fact("called", show(call.called().identity())),
                fact(
                        "kind",
                        (call.isGroupCall() ? "group " : "individual ") + words(Traffic.of(call.service())) + ", "
                                + words(call.duplex())),
                fact("priority", call.priority() + (call.priority() == Call.EMERGENCY_PRIORITY ? ", emergency" : "")));
        Optional<TraceMessage.End> cause = actor.map(this::radio);
        return note(
                cause.orElse(SWITCH),
                cause.isPresent() ? SWITCH : CORE,
                actor.stream().toList(),
                new TraceEntry.Event(title, facts));
    }

    /** Returns what a decision does to the call itself. */
    List<TraceEntry> ofDecision(Call before, Decision decision) {
        List<String> titles = new ArrayList<>();
        Call after = decision.changedCall().orElse(before);
        if (after.mode() != before.mode()) {
            titles.add(words(after.mode()));
        }
        if (!after.called().identity().equals(before.called().identity())) {
            titles.add("divert to " + show(after.called().identity()));
        }
        if (after.coverage().isLimited() && !Objects.equals(after.coverage(), before.coverage())) {
            titles.add("limit to sites "
                    + after.coverage()
                            .sites()
                            .limit(MAX_SITES_SHOWN)
                            .mapToObj(Integer::toString)
                            .collect(joining(" "))
                    + (after.coverage().sites().count() > MAX_SITES_SHOWN ? " and more" : ""));
        }
        decision.rejection().ifPresent(cause -> titles.add("reject: " + cause));
        return titles.stream()
                .map(title -> note(CORE, SWITCH, List.of(), new TraceEntry.Event(title, List.of())))
                .toList();
    }

    List<TraceEntry> ofAdditions(Tsi recipient, Additions additions) {
        Stream<TraceEntry> notification = additions.notification().stream()
                .map(told -> note(
                        CORE,
                        radio(recipient),
                        List.of(recipient),
                        new TraceEntry.Event("notification: " + told, List.of())));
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
        return new TraceEntry(clock.now(), from, to, TraceEntry.NO_CALL, identities, content, List.of());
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

    private static TraceField fact(String name, String meaning) {
        return new TraceField(0, name, 0, 0, "", meaning);
    }
}
