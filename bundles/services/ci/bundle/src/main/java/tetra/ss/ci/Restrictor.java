package tetra.ss.ci;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.Talker;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.When;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.ci.pdu.CiLayouts;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.kit.Kit;

/**
 * CLIR and COLR (4.5.2 and 5.5.2). It marks a party as restricted in the call itself, where the switch, other networks
 * and other services read it. So it keeps nothing for a call, and never lifts what the switch has restricted.
 */
final class Restrictor {
    private final Directory directory;
    private final Profiles profiles;

    /** Core asks services by name, so TPI sees what the hooks without a place have restricted. */
    Restrictor(Kit kit, Profiles profiles) {
        this.profiles = profiles;
        directory = kit.context().directory();
        kit.at(Place.OUTGOING_SNA, When.callerIn(Profiles.TABLE), this::caller);
        kit.at(Place.INCOMING_PPC, When.calledIn(Profiles.TABLE), offer -> called(offer.call(), Profile::clir));
        kit.on(Set.of(CallEvent.Kind.GRANT), this::talker);
        kit.accept(CiLayouts.INVOKE_COLR, Action.INVOCATION)
                .invoking((event, asked) -> CompletableFuture.completedFuture(invokeColr(event, asked)));
    }

    /** COLR comes after table 1, since it does not hide a user who forwards the call (5.6.3.2). */
    Decision offered(Call call, Profile called) {
        return called.colr() == Restriction.OFF ? Decision.GO_ON : restricting(call, call.called());
    }

    /** A switch need not have offered a call that it transfers. */
    Call transferred(CallEvent event) {
        Call call = event.call();
        boolean invoked = event.facilities().stream().anyMatch(sent -> CiLayouts.INVOKE_COLR.matches(sent.pdu()));
        return invoked
                ? call
                : called(call, Restrictor::whenConnected).changedCall().orElse(call);
    }

    private Decision caller(CallEvent setUp) {
        Call call = setUp.call();
        Restriction mode = profiles.of(call.caller().identity()).clir();
        return hides(mode, setUp.clirControl()) ? restricting(call, call.caller()) : Decision.GO_ON;
    }

    private Decision called(Call call, Function<Profile, Restriction> mode) {
        return mode.apply(profiles.of(call.called().identity())) == Restriction.OFF
                ? Decision.GO_ON
                : restricting(call, call.called());
    }

    /** 4.6.2.2. What the caller or the connected user has asked for in this call holds, unless their mode is permanent. */
    private Decision talker(CallEvent grant) {
        Call call = grant.call();
        if (call.talker().isEmpty()) {
            return Decision.GO_ON;
        }
        Party talker = call.talker().get().party();
        Restriction mode = profiles.of(talker.identity()).clir();
        Party end = talker.isSameAs(call.caller()) ? call.caller() : call.called();
        boolean hidden =
                talker.isSameAs(end) ? end.isRestricted() || mode == Restriction.PERMANENT : mode != Restriction.OFF;
        return hidden ? restricting(call, talker) : Decision.GO_ON;
    }

    /** 5.5.2.4.1. It counts only in the called user's own answer. */
    private Decision invokeColr(CallEvent event, ClirControl asked) {
        Call call = event.call();
        if (!Presenter.isAnswer(event)) {
            return Decision.GO_ON;
        }
        Party called = call.called();
        Restriction mode = whenConnected(profiles.of(called.identity()));
        if (hides(mode, asked)) {
            return restricting(call, called);
        }
        boolean hiddenOnlyByDefault = mode == Restriction.DEFAULT
                && directory.presentationOf(called.identity()).equals(Optional.of(Party.Presentation.ALLOWED));
        return hiddenOnlyByDefault
                ? replacing(
                        call,
                        called,
                        new Party(
                                called.identity(),
                                Party.Presentation.ALLOWED,
                                called.externalNumber(),
                                called.externalName()))
                : Decision.GO_ON;
    }

    /** A party has one presentation in a call, so CLIR hides a called user too, as the switch's own flag does. */
    private static Restriction whenConnected(Profile profile) {
        return profile.clir().compareTo(profile.colr()) > 0 ? profile.clir() : profile.colr();
    }

    private static boolean hides(Restriction mode, ClirControl asked) {
        return switch (mode) {
            case OFF -> asked == ClirControl.RESTRICT;
            case DEFAULT -> asked != ClirControl.SHOW;
            case PERMANENT -> true;
        };
    }

    private static Decision restricting(Call call, Party party) {
        return party.isRestricted() ? Decision.GO_ON : replacing(call, party, party.restricted());
    }

    /** Changes a party in each place that it has in an ordinary call. AL decides who is named in its own calls (5.6.6). */
    static Decision replacing(Call call, Party before, Party after) {
        if (call.mode() != CallMode.ORDINARY) {
            return Decision.GO_ON;
        }
        return Decision.GO_ON.change(call.toBuilder()
                .caller(before.isSameAs(call.caller()) ? after : call.caller())
                .called(before.isSameAs(call.called()) ? after : call.called())
                .talker(call.talker()
                        .map(talker -> before.isSameAs(talker.party()) ? new Talker(after, talker.priority()) : talker)
                        .orElse(null))
                .build());
    }
}
