package tetra.ss.ppc;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.ppc.Claim.Victim;
import tetra.ss.ppc.pdu.PpcLayouts;
import tetra.ss.ppc.pdu.PpcLayouts.PreEmptedParty;

/** Chooses who gives way, warns them and releases them (5.2.4). Core keeps all that from showing in a call for listening. */
final class Victims {
    /** The lowest priority, and among equals the newest call. */
    private static final Comparator<Call> FIRST_TO_GO =
            Comparator.comparingInt(Call::priority).thenComparingLong(call -> -call.id());

    private final ServiceContext context;
    private final PpcLayouts pdus;
    private final Supplier<PpcConfig> config;

    Victims(ServiceContext context, PpcLayouts pdus, Supplier<PpcConfig> config) {
        this.config = config;
        this.context = context;
        this.pdus = pdus;
    }

    static boolean givesWay(Call other, Call call) {
        return !other.isEmergency() && other.priority() < call.priority();
    }

    /** Returns the calls whose end frees a channel on each site: none, unless every site has one. */
    List<Victim> forChannels(Call call, List<List<Long>> sites, Set<Long> spokenFor) {
        record Choice(List<Long> site, Call lowest) {}

        List<Choice> choices = new ArrayList<>();
        for (List<Long> site : sites) {
            Optional<Call> lowest = site.stream()
                    .filter(id -> !spokenFor.contains(id))
                    .flatMap(id -> context.call(id).stream())
                    .filter(other -> givesWay(other, call))
                    .min(FIRST_TO_GO);
            if (lowest.isEmpty()) {
                return List.of();
            }
            choices.add(new Choice(site, lowest.get()));
        }
        // The dearest must go in any case, and may free another site too.
        choices.sort(Comparator.comparing(Choice::lowest, FIRST_TO_GO.reversed()));
        List<Victim> chosen = new ArrayList<>();
        for (Choice choice : choices) {
            if (chosen.stream().noneMatch(victim -> choice.site().contains(victim.call()))) {
                chosen.add(new Victim(choice.lowest().id(), Optional.empty()));
            }
        }
        return chosen;
    }

    /** Returns what keeps a user from a call: nothing, unless all of it can give way. */
    List<Victim> forUser(Call call, Tsi user) {
        List<Call> others =
                context.directory().isAbroad(user) ? List.of() : context.calls().occupying(user);
        if (!others.stream().allMatch(other -> givesWay(other, call))) {
            return List.of();
        }
        return others.stream()
                .map(other -> new Victim(other.id(), Optional.of(user).filter(any -> goesOnWithout(other, user))))
                .toList();
    }

    /** The notification serves radios that lack PPC. */
    void warn(Victim victim, int seconds) {
        Additions warning = Additions.of(pdus.impending.encode(Optional.of(seconds)))
                .and(Additions.of(Notification.IMMINENT_DISCONNECTION));
        context.call(victim.call())
                .ifPresent(call -> victim.user()
                        .map(List::of)
                        .orElseGet(() -> everyoneIn(call))
                        .forEach(recipient -> context.calls().warn(call.id(), recipient, warning)));
    }

    /** Core refuses this for a call that has become an emergency since the warning. */
    void release(Victim victim) {
        Tsi user = victim.user().orElse(null);
        if (user == null) {
            context.calls().release(victim.call(), DisconnectCause.PRE_EMPTED, Additions.NONE);
            return;
        }
        boolean named = config.get().namePreEmptedUser()
                && context.call(victim.call()).filter(call -> shows(call, user)).isPresent();
        context.calls()
                .releaseParty(victim.call(), user, DisconnectCause.PRE_EMPTED, Additions.NONE)
                .thenAccept(result -> context.call(victim.call())
                        .filter(call -> result == CommandResult.DONE)
                        .ifPresent(call -> announce(call, user, named)));
    }

    /** A call says who is restricted only of its caller and its talker. Any other member may be. */
    private boolean shows(Call call, Tsi user) {
        List<Party> known = Stream.concat(Stream.of(call.caller()), call.talker().map(Talker::party).stream())
                .filter(party -> party.identity().equals(user))
                .toList();
        return !known.isEmpty()
                && known.stream().noneMatch(Party::isRestricted)
                && context.directory().presentationOf(user).equals(Optional.of(Party.Presentation.ALLOWED));
    }

    /** Tells those who stay, and may name the user (5.2.4.2). */
    private void announce(Call call, Tsi user, boolean named) {
        Directory directory = context.directory();
        for (Tsi recipient : everyoneIn(call)) {
            PreEmptedParty party =
                    new PreEmptedParty(Optional.of(directory.addressFor(recipient, user)), Optional.empty());
            SsPdu news = pdus.userPreEmpted.encode(named ? List.of(party) : List.of());
            context.calls().warn(call.id(), recipient, Additions.of(news));
        }
    }

    private boolean goesOnWithout(Call call, Tsi user) {
        return call.isGroupCall()
                ? context.isConnected(call.id())
                : !everyoneIn(call).contains(user);
    }

    private static List<Tsi> everyoneIn(Call call) {
        Tsi called = call.called().identity();
        return call.isGroupCall() ? List.of(called) : List.of(call.caller().identity(), called);
    }
}
