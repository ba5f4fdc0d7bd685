package tetra.ss.kit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.SsType;

/**
 * The usual body of an {@link Operation}: checks each party, commits the changes for those that pass, and reports on
 * each. Set it up in the service's constructor.
 */
public final class PartyRules<Q, R> implements Operation.Body<Q, R> {
    private static final int PARTIES_PER_TURN = 64;

    final ServiceContext context;
    final Results<R> results;
    final Permission needed;
    private final Function<Tsi, R> success;
    private BiPredicate<Tsi, Tsi> ownAffair = (user, party) -> false;
    private BiFunction<Tsi, Q, Optional<R>> check = (party, request) -> Optional.empty();
    private @Nullable BiFunction<Tsi, Q, List<Change>> changes;

    /**
     * @param needed what the user must hold over each party
     * @param success gives the result for a party that passed, once any changes are durable
     */
    public PartyRules(ServiceContext context, Results<R> results, Permission needed, Function<Tsi, R> success) {
        this.context = context;
        this.results = results;
        this.needed = needed;
        this.success = success;
    }

    /** Lets a user do it without a grant for the parties that this accepts, such as themselves. */
    public PartyRules<Q, R> orOwn(BiPredicate<Tsi, Tsi> userAndParty) {
        ownAffair = userAndParty;
        return this;
    }

    /** Adds a check that gives a failure or nothing. It runs after those of the grant and the identity. */
    public PartyRules<Q, R> checking(BiFunction<Tsi, Q, Optional<R>> failure) {
        BiFunction<Tsi, Q, Optional<R>> earlier = check;
        check = (party, request) -> earlier.apply(party, request).or(() -> failure.apply(party, request));
        return this;
    }

    /** Requires that a party subscribes to a service, for a kind of call that the request is about. */
    public PartyRules<Q, R> subscribed(SsType service, BiPredicate<Q, Traffic> isAbout) {
        return checking((party, request) -> {
            boolean subscribes = Stream.of(Traffic.values())
                    .filter(traffic -> isAbout.test(request, traffic))
                    .anyMatch(traffic -> context.directory().subscribes(party, service, traffic));
            return subscribes ? Optional.empty() : Optional.of(results.failure(FailureCause.NOT_SUBSCRIBED));
        });
    }

    /** Says what changes for a party that passed. A migrated user's profile is then sent again. */
    public PartyRules<Q, R> changing(BiFunction<Tsi, Q, List<Change>> ofParty) {
        changes = ofParty;
        return this;
    }

    /** Returns why a user may not do this for a party, if they may not. */
    public Optional<R> check(Requester user, Tsi party, Q request) {
        Directory directory = context.directory();
        boolean ours = party.mni().equals(directory.network());
        // The grant comes before existence, so that a stranger cannot probe for identities.
        if (ours && !ownAffair.test(user.identity(), party) && !context.permits(user, needed, party)) {
            return Optional.of(results.failure(FailureCause.NOT_AUTHORIZED));
        }
        if (!ours || directory.kindOf(party) == Directory.Kind.UNKNOWN) {
            return Optional.of(results.failure(FailureCause.UNKNOWN_IDENTITY));
        }
        return check.apply(party, request);
    }

    /** Returns those who pass {@link #check}, each once and lowest first. It waits, so keep it off core's thread. */
    public Stream<Tsi> visibleTo(Requester user, Stream<Tsi> parties, Q request) {
        LongPredicate passes = party -> check(user, Tsi.unpack(party), request).isEmpty();
        Bulk bulk = context.bulk(user, Action.INTERROGATION);
        return bulk.filter(parties.mapToLong(Tsi::packed), passes).mapToObj(Tsi::unpack);
    }

    @Override
    public CompletionStage<List<R>> run(Requester user, List<Tsi> parties, Q request) {
        return runEach(user, parties, Collections.nCopies(parties.size(), request));
    }

    /** As {@link #run}, with a request of its own for each party. */
    public CompletionStage<List<R>> runEach(Requester user, List<Tsi> parties, List<Q> requests) {
        List<Integer> places = IntStream.range(0, parties.size()).boxed().toList();
        List<Optional<R>> failures = new ArrayList<>();
        List<Change> all = new ArrayList<>();
        List<R> found = new ArrayList<>();
        return context.inTurns(places.iterator(), PARTIES_PER_TURN, at -> {
                    failures.add(check(user, parties.get(at), requests.get(at)));
                    if (changes != null && failures.get(at).isEmpty()) {
                        all.addAll(changes.apply(parties.get(at), requests.get(at)));
                    }
                })
                .thenCompose(checked -> changes == null ? completedFuture(null) : context.commit(all))
                .thenCompose(stored -> context.inTurns(places.iterator(), PARTIES_PER_TURN, at -> {
                    if (changes != null && failures.get(at).isEmpty()) {
                        context.profileChanged(parties.get(at));
                    }
                    found.add(failures.get(at).orElseGet(() -> success.apply(parties.get(at))));
                }))
                .thenApply(reported -> List.copyOf(found));
    }
}
