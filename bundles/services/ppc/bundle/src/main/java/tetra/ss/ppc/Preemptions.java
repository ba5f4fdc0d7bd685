package tetra.ss.ppc;

import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Ability;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.CallTable;
import tetra.ss.ppc.Claim.Need;
import tetra.ss.ppc.Claim.Victim;
import tetra.ss.ppc.pdu.PpcLayouts;

/** Takes each pre-emption from its warning to the release. A claim and its timer, both under the call's id, are all its state. */
final class Preemptions {
    private static final String CLAIMS = "claims";

    /** A call that is still queued this long after a release has lost that channel to another, and tries again. */
    private static final Duration RETRY = Duration.ofSeconds(2);

    private static final int MEMBERS_PER_TURN = 200;

    private final ServiceContext context;
    private final Victims victims;
    private final Supplier<PpcConfig> config;
    private final CallTable<Claim> claims;

    Preemptions(Kit kit, PpcLayouts pdus, Supplier<PpcConfig> config) {
        context = kit.context();
        this.config = config;
        victims = new Victims(context, pdus, config);
        claims = kit.perCall(CLAIMS, Claim.FORMAT);
        kit.on(Set.of(CallEvent.Kind.RELEASE), When.anyInLive(CLAIMS), this::released);
        kit.onTimer(id -> claims.get(id).ifPresent(claim -> context.call(id).ifPresent(call -> timeIsUp(call, claim))));
    }

    /** A queued call is offered again when it has its channels. Whoever is still under a warning is then spared. */
    void offered(Call call) {
        if (claims.get(call.id()).filter(claim -> claim.need() == Need.CHANNELS).isPresent()) {
            drop(call.id());
        }
    }

    boolean canTakeUser(Call call) {
        return !victims.forUser(call, call.called().identity()).isEmpty();
    }

    /** Frees the called user. The call waits out one warning at most, and none if the switch would connect it now. */
    Decision takeUser(CallEvent offer) {
        Call call = offer.call();
        boolean hasWaited = claims.get(call.id()).isPresent();
        drop(call.id());
        List<Victim> chosen = victims.forUser(call, call.called().identity());
        boolean canWait = offer.calledState() == CallEvent.CalledState.BUSY
                && !hasWaited
                && !call.isEmergency()
                && context.hostCan(Ability.ROUTING);
        int seconds = canWait ? config.get().warningSeconds() : 0;
        return begin(call, new Claim(Need.CALLED_USER, chosen, List.of()), seconds)
                ? Decision.GO_ON.park()
                : Decision.GO_ON;
    }

    void takeChannels(CallEvent congestion) {
        List<List<Long>> sites = congestion.channelHolders().stream()
                .map(site ->
                        site.stream().filter(id -> context.call(id).isPresent()).toList())
                .toList();
        chooseChannels(congestion.call(), new Claim(Need.CHANNELS, List.of(), sites));
    }

    /** Frees the members of a group call who are in other calls. With an area, it is not known who would be let in. */
    void takeMembers(Call call) {
        Tsi group = call.called().identity();
        if (call.coverage().isLimited()) {
            return;
        }
        Set<Victim> chosen = new LinkedHashSet<>();
        context.groups()
                .members(group)
                .thenCompose(members ->
                        context.inTurns(members.stream().sorted().iterator(), MEMBERS_PER_TURN, member -> {
                            if (context.directory().isMember(member, group)) {
                                chosen.addAll(victims.forUser(call, member));
                            }
                        }))
                .thenRun(() -> {
                    if (context.call(call.id()).isPresent()) {
                        int seconds = call.isEmergency() ? 0 : config.get().warningSeconds();
                        begin(call, new Claim(Need.MEMBERS, List.copyOf(chosen), List.of()), seconds);
                    }
                });
    }

    private void chooseChannels(Call call, Claim claim) {
        List<List<Long>> sites = stillLacking(claim);
        List<Victim> chosen = victims.forChannels(call, sites, warnedCalls());
        if (!chosen.isEmpty()) {
            begin(call, claim.with(chosen), config.get().warningSeconds());
        } else if (!victims.forChannels(call, sites, Set.of()).isEmpty()) {
            // Another call has warned them, and may yet give up.
            keep(call, claim, RETRY);
        }
    }

    /** Warns, and returns whether the release is still to come. */
    private boolean begin(Call call, Claim claim, int seconds) {
        claim.victims().forEach(victim -> victims.warn(victim, seconds));
        if (seconds == 0 || claim.victims().isEmpty()) {
            claim.victims().forEach(victims::release);
            return false;
        }
        keep(call, claim, Duration.ofSeconds(seconds));
        return true;
    }

    private void timeIsUp(Call call, Claim claim) {
        drop(call.id());
        if (claim.need() != Need.CHANNELS) {
            claim.victims().forEach(victims::release);
            if (claim.need() == Need.CALLED_USER) {
                resume(call.id(), claim);
            }
        } else if (isWaiting(call) && claim.victims().isEmpty()) {
            chooseChannels(call, claim);
        } else if (isWaiting(call)) {
            List<List<Long>> sites = stillLacking(claim);
            claim.victims().stream()
                    .filter(victim -> sites.stream().anyMatch(site -> site.contains(victim.call())))
                    .forEach(victims::release);
            keep(call, claim.with(List.of()), RETRY);
        }
    }

    /** A called user who ends their call on the warning need not wait for the rest of it. */
    private Decision released(CallEvent event) {
        for (Iterator<Long> calls = claims.calls(); calls.hasNext(); ) {
            long id = calls.next();
            claims.get(id)
                    .filter(claim -> claim.need() == Need.CALLED_USER
                            && endsWith(claim, event.call().id()))
                    .ifPresent(claim -> resume(id, claim));
        }
        return Decision.GO_ON;
    }

    private boolean endsWith(Claim claim, long ending) {
        return !claim.victims().isEmpty()
                && claim.victims().stream()
                        .allMatch(victim -> victim.call() == ending
                                || context.call(victim.call()).isEmpty());
    }

    /** The empty claim tells the next offer that the call has waited. */
    private void resume(long call, Claim claim) {
        context.stopTimer(call);
        claims.put(call, claim.with(List.of()));
        context.calls().resume(call, Additions.NONE);
    }

    /** A channel may have come free before the switch queued the call, and then no second offer tells of it. */
    private boolean isWaiting(Call call) {
        return !context.isConnected(call.id())
                && context.calls().occupying(call.called().identity()).stream()
                        .noneMatch(ringing -> ringing.id() == call.id());
    }

    /** Returns the sites where no call has ended. If one has on each, others took those channels, and all still lack. */
    private List<List<Long>> stillLacking(Claim claim) {
        List<List<Long>> untouched = claim.sites().stream()
                .filter(site -> site.stream().allMatch(id -> context.call(id).isPresent()))
                .toList();
        return untouched.isEmpty() ? claim.sites() : untouched;
    }

    private Set<Long> warnedCalls() {
        Set<Long> warned = new HashSet<>();
        claims.calls()
                .forEachRemaining(id -> claims.get(id).stream()
                        .flatMap(claim -> claim.victims().stream())
                        .filter(victim -> victim.user().isEmpty())
                        .forEach(victim -> warned.add(victim.call())));
        return warned;
    }

    private void keep(Call call, Claim claim, Duration time) {
        claims.put(call.id(), claim);
        context.startTimer(call.id(), time);
    }

    private void drop(long call) {
        claims.remove(call);
        context.stopTimer(call);
    }
}
