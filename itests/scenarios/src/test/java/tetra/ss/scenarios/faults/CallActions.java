package tetra.ss.scenarios.faults;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import tetra.ss.api.barring.CallBarring;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.SiteId;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cf.api.CallForwarding;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Scope;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Restriction;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.cw.api.CallWaiting;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.hold.api.CallHold;
import tetra.ss.lab.call.Audience;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.ShortNumberAddressing;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Calls, and the definitions of every service that does not listen. */
final class CallActions extends Actions {
    CallActions(Story story) {
        super(story);
    }

    @Override
    void offer() {
        story.offer(6, "calls", this::call);
        story.offer(8, "hang-ups", this::hangUp);
        story.offer(1, "names", this::name);
        story.offer(2, "calls in an area", this::callInArea);
        story.offer(3, "forwardings", this::forward);
        story.offer(2, "priority calls", this::callWithPriority);
        story.offer(1, "call waiting", this::setWaiting);
        story.offer(4, "holds", this::hold);
        story.offer(2, "short numbers", this::dialShort);
        story.offer(1, "barrings", this::bar);
        story.offer(1, "restrictions", this::restrict);
        story.offer(3, "group assignments", this::assignGroup);
        story.offer(2, "authorizations", this::authorize);
    }

    private void call() {
        Tsi called = say(dice.nextInt(3) == 0 ? pick(GROUPS) : pick(USERS));
        Setup setup = Setup.to(called.ssi());
        radio(pick(USERS)).send((say(dice.nextInt(8) == 0) ? setup.emergency() : setup).pdu(called));
    }

    private void hangUp() {
        if (!story.calls.isEmpty()) {
            Audience call = pick(story.calls);
            List<Tsi> audience = Stream.concat(call.participants().stream(), call.listeners().keySet().stream())
                    .sorted()
                    .toList();
            radio(pick(audience)).send(UDisconnect.of(say(call.call().airIdentifier()), DisconnectCause.USER_REQUEST));
        }
    }

    private void name() {
        Tsi served = say(pick(USERS));
        TalkingPartyIdentification tpi = world.nodes.get(served.mni()).service(TalkingPartyIdentification.class);
        tpi.define(Rig.DISPATCHER, List.of(served), List.of(MnemonicName.of("N" + served.ssi())));
        tpi.activate(Requester.trusted(served), List.of(served), ActivationRequest.both(Delivery.IDENTITY_AND_NAME));
    }

    /** The call does not wait for the definition. */
    private void callInArea() {
        Tsi caller = pick(USERS);
        SiteId site = SiteId.home(say(1 + dice.nextInt(caller.mni().equals(ONE) ? 3 : 1)));
        world.nodes
                .get(caller.mni())
                .service(AreaSelection.class)
                .define(
                        Rig.DISPATCHER,
                        List.of(caller),
                        Map.of(1, tetra.ss.as.api.Definition.of(new Area.SiteList(List.of(site)))),
                        tetra.ss.as.api.Assignment.NONE);
        Tsi called = say(dice.nextInt(3) == 0 ? pick(GROUPS) : pick(USERS));
        radio(caller).send(Setup.to(called.ssi()).area(1).pdu(called));
    }

    private void forward() {
        Tsi served = say(pick(USERS));
        CallForwarding cf = world.nodes.get(served.mni()).service(CallForwarding.class);
        if (say(dice.nextInt(3) > 0)) {
            Tsi to = say(dice.nextInt(5) == 0 ? pick(GROUPS) : pick(USERS));
            cf.activate(
                    Requester.trusted(served),
                    List.of(served),
                    Forwarding.of(say(pick(List.of(Condition.values()))), to));
        } else {
            cf.deactivate(Requester.trusted(served), List.of(served), Scope.ALL);
        }
    }

    private void callWithPriority() {
        Tsi caller = pick(USERS);
        Node home = world.nodes.get(caller.mni());
        boolean preEmpts = say(dice.nextInt(4) > 0);
        CallPriorities service =
                preEmpts ? home.service(CallPriorities.PreEmptive.class) : home.service(CallPriorities.Ordinary.class);
        service.define(Rig.DISPATCHER, List.of(caller), CallPriorities.Definition.of(Limits.upTo(preEmpts ? 14 : 5)));
        Tsi called = say(dice.nextInt(4) == 0 ? pick(GROUPS) : pick(USERS));
        radio(caller).send(Setup.to(called.ssi()).priority(14).pdu(called));
    }

    private void restrict() {
        Tsi served = say(pick(USERS));
        Restriction mode = say(pick(List.of(Restriction.values())));
        world.nodes
                .get(served.mni())
                .service(CallIdentification.class)
                .define(
                        Rig.DISPATCHER,
                        List.of(served),
                        tetra.ss.ci.api.Definition.NONE
                                .withClir(mode)
                                .withColp(true)
                                .withOverridesClir(say(dice.nextBoolean())));
    }

    private void setWaiting() {
        Tsi served = say(pick(USERS));
        CallWaiting cw = world.nodes.get(served.mni()).service(CallWaiting.class);
        if (say(dice.nextInt(4) > 0)) {
            cw.activate(Requester.trusted(served), List.of(served));
        } else {
            cw.deactivate(Requester.trusted(served), List.of(served));
        }
    }

    private void hold() {
        if (!story.calls.isEmpty()) {
            Audience call = pick(story.calls);
            Tsi user = say(pick(List.copyOf(new TreeSet<>(call.participants()))));
            Optional<Long> id = Optional.of(say(call.call().id()));
            CallHold hold = nodeOf(user).service(CallHold.class);
            if (say(dice.nextBoolean())) {
                hold.hold(Requester.trusted(user), List.of(user), id);
            } else {
                hold.retrieve(Requester.trusted(user), List.of(user), id);
            }
        }
    }

    /** The dispatcher is a radio with no grant to listen, and also tries the calls that are listened to. */
    private void authorize() {
        Tsi served = say(pick(USERS));
        Requester dispatcher = Requester.trusted(USERS.get(2));
        CallAuthorization cad = world.nodes.get(served.mni()).service(CallAuthorization.class);
        if (say(dice.nextBoolean())) {
            CallDirection direction = say(pick(List.of(CallDirection.values())));
            cad.define(
                    Rig.DISPATCHER, List.of(served), tetra.ss.cad.api.Restriction.of(direction, dispatcher.identity()));
        } else {
            cad.remove(Rig.DISPATCHER, List.of(served), Set.of());
        }
        boolean takes = say(dice.nextBoolean());
        LongConsumer decide = takes ? id -> cad.take(dispatcher, id) : id -> cad.accept(dispatcher, id);
        story.calls.forEach(connected -> decide.accept(connected.call().id()));
        CompletionStage<?> decided =
                cad.calls(dispatcher).thenAccept(all -> all.forEach(each -> decide.accept(each.call())));
        story.answersToAwait.add(() -> Rig.await(decided.handle((done, refused) -> true)));
    }

    /** The call does not wait for the definition, so it may find the number's last meaning, or none. */
    private void dialShort() {
        Tsi user = pick(USERS);
        Entry entry = Entry.of(7, say(dice.nextInt(4) == 0 ? pick(GROUPS) : pick(USERS)));
        world.nodes
                .get(user.mni())
                .service(ShortNumberAddressing.class)
                .define(Requester.trusted(user), List.of(user), entry, dice.nextBoolean());
        radio(user).send(Setup.toShortNumber(entry.number()).pdu());
    }

    private void bar() {
        Tsi served = say(pick(USERS));
        Tsi other = say(pick(USERS));
        Rule rule = Rule.barring(List.of(new IdentityRange(other.mni(), other.ssi(), other.ssi())), List.of());
        Node home = world.nodes.get(served.mni());
        CallBarring barring = say(dice.nextBoolean())
                ? home.service(CallBarring.Outgoing.class)
                : home.service(CallBarring.Incoming.class);
        barring.define(Rig.DISPATCHER, List.of(served), new CallBarring.Definition(Set.of(), rule, true, false));
    }

    /** A listener may be made a member too. */
    private void assignGroup() {
        DynamicGroups dgna = world.nodes.get(ONE).service(DynamicGroups.class);
        Requester dispatcher = Requester.trusted(ONE.tsi(9001));
        Tsi group = ONE.tsi(2500);
        List<Tsi> radios = say(List.of(pick(USERS), pick(dice.nextInt(4) == 0 ? LISTENERS : USERS)));
        switch (say(dice.nextInt(8))) {
            case 0 -> dgna.delete(dispatcher, List.of(group));
            case 1, 2 -> dgna.deassign(dispatcher, radios, group);
            default -> {
                dgna.define(dispatcher, List.of(group), Definition.PLAIN);
                dgna.assign(dispatcher, radios, Assignment.of(group));
            }
        }
    }
}
