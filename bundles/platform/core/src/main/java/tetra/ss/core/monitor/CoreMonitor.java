package tetra.ss.core.monitor;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tetra.ss.api.call.Call;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.CallInfo;
import tetra.ss.api.operations.Measurements;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.SessionInfo;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.HoldGate;

/** Answers operators' tools, each time with what the viewer's grants cover at that moment. */
public final class CoreMonitor implements Monitor {
    private static final int MAX_WAIT_SECONDS = 30;
    private static final int MAX_GRANTS_AT_ONCE = 500;

    /** What there is to look at. */
    public record Parts(
            SwitchClock clock,
            HoldGate gate,
            Admission admission,
            Mni network,
            ServiceRegistry registry,
            Entitlements entitlements,
            GrantManager grants,
            CallTable calls,
            Sessions sessions,
            InstalledExtensions installed,
            TraceRecorder recorder,
            RequestMeter requests,
            CallMeter events) {}

    private final Parts core;
    private final TraceAccessRules secrecy;

    public CoreMonitor(Parts core) {
        this.core = core;
        secrecy = core.recorder().secrecy();
    }

    @Override
    public List<ServiceInfo> services() {
        return core.registry().states().entrySet().stream()
                .map(service -> new ServiceInfo(
                        service.getKey(),
                        service.getValue(),
                        core.installed().versionOf(service.getKey()),
                        licenceDaysLeft(service.getKey())))
                .toList();
    }

    @Override
    public OptionalLong licenceDaysLeft(String feature) {
        LocalDate today = LocalDate.ofInstant(core.clock().now(), ZoneOffset.UTC);
        return core.entitlements()
                .lastDay(feature)
                .map(last -> OptionalLong.of(ChronoUnit.DAYS.between(today, last)))
                .orElse(OptionalLong.empty());
    }

    @Override
    public Optional<Instant> licenceEnd(String feature) {
        return core.entitlements()
                .lastDay(feature)
                .map(last -> last.atStartOfDay(ZoneOffset.UTC).toInstant().plus(Duration.ofDays(1)));
    }

    @Override
    public List<PeerInfo> peers() {
        return core.installed().peers();
    }

    @Override
    public CompletionStage<List<CallInfo>> calls(Requester viewer) {
        requireNonNull(viewer, "viewer");
        // Core's thread only copies, however many calls there are. They are judged beside it. A listener whose
        // session ends between the two copies counts as a stranger in the call, which is the stricter case.
        return look(core.calls()::snapshot)
                .thenApply(Supplier::get)
                .thenCompose(
                        calls -> look(() -> new Snapshot(calls, core.sessions().snapshot())))
                .thenCompose(now -> {
                    List<Judged> judged = judge(now);
                    Set<RequiredGrant> needed = new HashSet<>(secrecy.ofEveryCall());
                    judged.forEach(call -> needed.addAll(RequiredGrant.both(call.ofCall(), call.ofTalker())));
                    return look(() -> met(viewer, needed))
                            .thenApply(held -> judged.stream()
                                    .filter(call -> held.containsAll(call.ofCall()))
                                    .map(call -> describe(call, held))
                                    .toList());
                });
    }

    @Override
    public CompletionStage<List<Session>> listening(Requester viewer) {
        return sessions(viewer)
                .thenApply(all -> all.stream().map(SessionInfo::session).toList());
    }

    @Override
    public CompletionStage<List<SessionInfo>> sessions(Requester viewer) {
        requireNonNull(viewer, "viewer");
        return core.admission().serve(result -> {
            List<SessionInfo> shown = new ArrayList<>();
            Consumer<SessionInfo> show = heard -> {
                Session session = heard.session();
                Tsi party = session.access().target();
                if (core.grants().isAuthenticated(viewer)
                        && core.grants()
                                .holds(
                                        viewer.identity(),
                                        RequiredGrant.of(session.access()).permission(),
                                        party)) {
                    shown.add(heard);
                }
            };
            core.sessions().forEachHeard(show, () -> result.complete(List.copyOf(shown)));
        });
    }

    @Override
    public Trace trace(Requester user, List<IdentityRange> about) {
        requireNonNull(user, "viewer");
        TraceViewer viewer =
                new TraceViewer(secrecy, core.network(), core.installed()::layouts, needs -> metInSteps(user, needs));
        TraceFilter filter = core.recorder()
                .filter(about, peers().stream().map(PeerInfo::network).toList());
        OpenTrace trace = new OpenTrace(filter, viewer, core.clock(), core.recorder()::remove);
        if (!await(look(() -> core.recorder().add(trace, core.calls(), core.sessions()::snapshot)))) {
            throw new RefusedException(Refusal.BUSY, Trace.MAX_OPEN + " traces are open already");
        }
        return trace;
    }

    @Override
    public Measurements measurements() {
        return core.requests().read(core.events().read(), core.gate().size());
    }

    private record Snapshot(List<Call> calls, List<Session> sessions) {}

    private record Judged(Call call, List<RequiredGrant> ofCall, List<RequiredGrant> ofTalker) {}

    private List<Judged> judge(Snapshot now) {
        Map<Long, List<Access>> listeners = now.sessions().stream()
                .collect(
                        Collectors.groupingBy(Session::call, Collectors.mapping(Session::access, Collectors.toList())));
        return now.calls().stream()
                .sorted(Comparator.comparingLong(Call::id))
                .map(call -> new Judged(
                        call,
                        secrecy.ofCall(call),
                        FollowedCalls.talker(call)
                                .map(talker ->
                                        secrecy.ofUser(talker, call, listeners.getOrDefault(call.id(), List.of())))
                                .orElse(List.of())))
                .toList();
    }

    private CallInfo describe(Judged judged, Set<RequiredGrant> held) {
        Call call = judged.call();
        return new CallInfo(
                held.containsAll(secrecy.ofEveryCall()) ? OptionalLong.of(call.id()) : OptionalLong.empty(),
                call.caller().identity(),
                call.called().identity(),
                call.isGroupCall(),
                call.priority(),
                call.mode(),
                FollowedCalls.talker(call).filter(talker -> held.containsAll(judged.ofTalker())),
                call.coverage().isLimited()
                        ? Optional.of(call.coverage().sites().boxed().toList())
                        : Optional.empty());
    }

    /** Calls are decided between the steps. Empty if core cannot be asked. */
    private Optional<Set<RequiredGrant>> metInSteps(Requester viewer, Set<RequiredGrant> needs) {
        List<RequiredGrant> all = List.copyOf(needs);
        Set<RequiredGrant> held = new HashSet<>();
        try {
            for (int at = 0; at < all.size(); at += MAX_GRANTS_AT_ONCE) {
                Set<RequiredGrant> some = Set.copyOf(all.subList(at, Math.min(all.size(), at + MAX_GRANTS_AT_ONCE)));
                held.addAll(await(look(() -> met(viewer, some))));
            }
            return Optional.of(held);
        } catch (RefusedException e) {
            return Optional.empty();
        }
    }

    private Set<RequiredGrant> met(Requester viewer, Set<RequiredGrant> needs) {
        return needs.stream().filter(need -> meets(viewer, need)).collect(Collectors.toSet());
    }

    private boolean meets(Requester viewer, RequiredGrant need) {
        return core.grants().isAuthenticated(viewer)
                && core.grants().holds(viewer.identity(), need.permission(), need.over());
    }

    private <T> CompletionStage<T> look(Supplier<T> onCoreThread) {
        return core.admission().serve(result -> {
            try {
                result.complete(onCoreThread.get());
            } catch (RuntimeException e) {
                result.completeExceptionally(e);
            }
        });
    }

    private static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture()
                    .orTimeout(MAX_WAIT_SECONDS, TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException e) {
            throw Faults.asRefusal(e);
        }
    }
}
