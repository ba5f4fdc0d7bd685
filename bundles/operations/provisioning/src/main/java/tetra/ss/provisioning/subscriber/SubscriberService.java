package tetra.ss.provisioning.subscriber;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditEvent.Kind;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.operations.Status;
import tetra.ss.api.provisioning.CredentialSource;
import tetra.ss.api.provisioning.CredentialSource.Credential;
import tetra.ss.api.provisioning.HeldWatch;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.provisioning.rows.Stages;

/** Gathers what the services hold, and decides who may see and remove it. */
@Component(service = Subscribers.class)
public final class SubscriberService implements Subscribers {
    /** Names the act in the audit trail. It is no grant: the services' own are checked. */
    public static final Permission FORGET = new Permission("subscriber.forget");

    private static final int MAX_WATCHES = 100_000;
    private static final int MAX_ATTEMPTS = 3;
    private static final String NOTHING = "nothing was removed: ";

    private final Directory directory;
    private final Mni home;
    private final Grants grants;
    private final ServiceRuntime runtime;
    private final Status status;
    private final List<Restorable> registered = new CopyOnWriteArrayList<>();
    private final List<CredentialSource> credentialSources = new CopyOnWriteArrayList<>();

    @Activate
    public SubscriberService(
            @Reference Directory directory,
            @Reference Grants grants,
            @Reference ServiceRuntime runtime,
            @Reference Status status) {
        this.directory = directory;
        this.grants = grants;
        this.runtime = runtime;
        this.status = status;
        home = directory.network();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addOwner(Restorable owner) {
        registered.add(owner);
    }

    public void removeOwner(Restorable owner) {
        registered.remove(owner);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addCredentials(CredentialSource source) {
        credentialSources.add(source);
    }

    public void removeCredentials(CredentialSource source) {
        credentialSources.remove(source);
    }

    @Override
    public Subscriber show(Requester viewer, Tsi party) {
        return attempt(viewer, () -> find(new Authority(grants, viewer, home), party));
    }

    @Override
    public Subscriber forget(Requester user, Tsi party, boolean dryRun) {
        try {
            return attempt(user, () -> remove(new Authority(grants, user, home), party, dryRun));
        } catch (RefusedException e) {
            if (e.reason() == Refusal.NOT_AUTHORIZED) {
                recordRefusal(FORGET, user.identity(), Authority.alone(party));
            }
            throw e;
        }
    }

    @Override
    public List<Watch> watches(Requester auditor, Optional<IdentityRange> targets) {
        IdentityRange over = targets.orElse(IdentityRange.allOf(home));
        if (!new Authority(grants, auditor, home).isAuditor()) {
            recordRefusal(AuditTrail.READ, auditor.identity(), over);
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED,
                    auditor.identity() + " has no grant " + AuditTrail.READ + " over " + IdentityRange.allOf(home));
        }
        List<Watch> found = attempt(auditor, () -> listWatches(targets));
        record(Kind.DONE, AuditTrail.READ, auditor.identity(), over, "listed the watches");
        return found;
    }

    private List<Watch> listWatches(Optional<IdentityRange> targets) {
        List<Watch> found = new ArrayList<>();
        for (Restorable owner : owners()) {
            owner.watches()
                    .filter(watch -> targets.isEmpty()
                            || targets.get().contains(watch.access().target()))
                    .limit(MAX_WATCHES + 1)
                    .forEach(watch -> found.add(Findings.describe(owner.service(), watch)));
        }
        if (found.size() > MAX_WATCHES) {
            throw new RefusedException(
                    Refusal.INVALID, "there are more than " + MAX_WATCHES + " watches; name a range of targets");
        }
        found.sort(Findings.BY_TARGET);
        return found;
    }

    private Subscriber find(Authority viewer, Tsi party) {
        Findings found = new Findings(party);
        List<String> hidden = new ArrayList<>();
        for (Restorable owner : owners()) {
            String service = owner.service();
            holdings(owner, party, found).stream()
                    .filter(holding -> viewer.manages(service, holding.owner()))
                    .forEach(holding -> found.add(service, holding));
            owner.watches()
                    .filter(watch -> found.concerns(watch) && viewer.sees(watch.access()))
                    .forEach(watch -> found.add(service, watch));
            if (viewer.manages(service, party)) {
                owner.remarks(party).forEach(remark -> found.notes.add(service + ": " + remark));
            } else if (!owner.keepsWatches()) {
                hidden.add(Authority.managing(service).name());
            }
        }
        if (found.isEmpty() && !viewer.isAuditor()) {
            requireAnyGrant(viewer, party, "");
        }
        heldBy(party).stream().filter(viewer::sees).forEach(found.grants::add);
        credentialsOf(party, viewer).stream()
                .filter(viewer::mayRevoke)
                .forEach(credential -> found.add(credential.service(), credential.holding()));
        if (!hidden.isEmpty()) {
            found.notes.add("not shown: what needs " + String.join(", ", hidden));
        }
        if (!viewer.isAuditor()) {
            found.notes.add("not shown: any watches and grants of others, which need " + AuditTrail.READ);
        }
        Subscriber result = finish(found, party);
        if (viewer.isAuditor() && !result.watches().isEmpty()) {
            record(Kind.DONE, AuditTrail.READ, viewer.identity(), Authority.alone(party), "listed the watches");
        }
        return result;
    }

    private Subscriber remove(Authority user, Tsi party, boolean dryRun) {
        Findings found = new Findings(party);
        List<Change> changes = new ArrayList<>();
        List<AuditEvent> events = new ArrayList<>();
        List<Restorable> owners = owners();
        for (Restorable owner : owners) {
            owner.watches()
                    .filter(watch -> found.concerns(watch) && user.sees(watch.access()))
                    .forEach(watch -> endWatch(user, owner.service(), watch, found, changes, events));
        }
        if (found.isEmpty()) {
            requireAnyGrant(user, party, NOTHING);
        }
        for (Restorable owner : owners) {
            for (Holding holding : holdings(owner, party, found)) {
                // A visitor's own settings follow their home network.
                if (holding.owner().mni().equals(home)) {
                    requireManaging(user, owner.service(), party, holding.owner());
                    found.add(owner.service(), holding);
                    changes.addAll(holding.removal());
                }
            }
        }
        revokeCredentials(user, party, found, changes, events);
        List<Grant> held = revocable(user, party);
        found.grants.addAll(held);
        boolean hidesGrants = !held.stream().allMatch(user::sees);
        if (hidesGrants) {
            found.notes.add("grants revoked with it: " + held.size());
        }
        if (!user.isAuditor()) {
            found.notes.add("kept: any watches of others, which need " + AuditTrail.READ + " and a grant to listen");
        }
        Subscriber result = finish(found, party);
        if (!owners.equals(owners())) {
            throw new RefusedException(Refusal.BUSY, NOTHING + "a service was updated meanwhile; try again");
        }
        if (!dryRun) {
            commit(user.identity(), result, changes, events);
        } else if (user.isAuditor() && !result.watches().isEmpty()) {
            record(Kind.DONE, AuditTrail.READ, user.identity(), Authority.alone(party), "listed the watches");
        }
        if (hidesGrants) {
            found.grants.clear();
        }
        return found.of(result.kind());
    }

    private void revokeCredentials(
            Authority user, Tsi party, Findings found, List<Change> changes, List<AuditEvent> events) {
        for (Credential credential : credentialsOf(party, user)) {
            if (!user.mayRevoke(credential)) {
                throw new RefusedException(
                        Refusal.NOT_AUTHORIZED,
                        NOTHING + "that needs " + credential.revocation().permission() + " over " + party);
            }
            found.add(credential.service(), credential.holding());
            changes.addAll(credential.holding().removal());
            events.add(credential.revocation());
        }
    }

    private List<Grant> revocable(Authority user, Tsi party) {
        List<Grant> held = heldBy(party);
        if (!held.stream().allMatch(user::mayRevoke)) {
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED,
                    NOTHING + party + " holds a grant that " + user.identity() + " does not; revoke it first");
        }
        return held;
    }

    private static void endWatch(
            Authority user,
            String service,
            HeldWatch watch,
            Findings found,
            List<Change> changes,
            List<AuditEvent> events) {
        Access access = watch.access();
        if (!user.mayEnd(access)) {
            found.notes.add("kept: a watch on " + access.target() + ", which needs " + access.permission());
            return;
        }
        found.add(service, watch);
        changes.addAll(watch.removal().get());
        events.add(new AuditEvent(
                Kind.ENDED,
                access.permission(),
                user.identity(),
                access.listener(),
                Authority.alone(access.target()),
                "watch: a party to it was forgotten"));
    }

    private void commit(Tsi by, Subscriber removed, List<Change> changes, List<AuditEvent> events) {
        String detail = "forgotten: %d settings, %d watches, %d grants"
                .formatted(
                        removed.settings().size(),
                        removed.watches().size(),
                        removed.grants().size());
        events.add(0, new AuditEvent(Kind.DONE, FORGET, by, by, Authority.alone(removed.identity()), detail));
        Set<Long> revoked = removed.grants().stream().map(Grant::id).collect(toSet());
        Stages.await(grants.apply(by, new GrantBatch("ss:forget", List.of(), revoked, events, changes)));
        for (Restorable owner : owners()) {
            List<Tsi> changed = new ArrayList<>(List.of(removed.identity()));
            removed.settings().stream()
                    .filter(setting -> setting.service().equals(owner.service()))
                    .forEach(setting -> changed.add(setting.owner()));
            removed.watches().stream()
                    .filter(watch -> watch.service().equals(owner.service()))
                    .forEach(watch -> changed.add(watch.target()));
            runtime.contextOf(owner.service())
                    .bulk(Requester.trusted(by), Action.DEFINITION)
                    .profilesChanged(changed.stream().mapToLong(Tsi::packed));
        }
    }

    /** The grant comes before existence, so that a stranger cannot probe for identities or settings. */
    private void requireAnyGrant(Authority user, Tsi party, String prefix) {
        if (owners().stream().noneMatch(owner -> user.manages(owner.service(), party))) {
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED, prefix + user.identity() + " manages no service for " + party);
        }
    }

    private static void requireManaging(Authority user, String service, Tsi party, Tsi owner) {
        if (!user.manages(service, owner)) {
            String over = owner.equals(party) ? party.toString() : "everyone whose settings name " + party;
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED, NOTHING + "that needs " + Authority.managing(service) + " over " + over);
        }
    }

    private static List<Holding> holdings(Restorable owner, Tsi party, Findings found) {
        Optional<List<Holding>> holdings = owner.holdings(party);
        if (holdings.isEmpty()) {
            found.notes.add(owner.service() + " is left out: this version of it cannot say what it holds");
        }
        return holdings.orElse(List.of());
    }

    private Subscriber finish(Findings found, Tsi party) {
        Directory.Kind kind = directory.kindOf(party);
        if (kind == Directory.Kind.UNKNOWN && found.isEmpty()) {
            throw new RefusedException(
                    Refusal.INVALID, "unknown identity: " + party + " is no user or group of this network");
        }
        status.services().forEach((service, state) -> {
            if (state == Status.State.UNLICENSED) {
                found.notes.add(service + " is not licensed, so it does nothing");
            } else if (state == Status.State.ABSENT) {
                found.notes.add(service + " is left out: it is not running");
            }
        });
        return found.of(kind);
    }

    /** Two versions of a bundle run side by side during its upgrade, and both list the same credentials. */
    private Collection<Credential> credentialsOf(Tsi party, Authority asker) {
        Map<AuditEvent, Credential> found = new LinkedHashMap<>();
        for (CredentialSource source : credentialSources) {
            source.credentialsOf(party, asker.identity()).forEach(one -> found.put(one.revocation(), one));
        }
        return found.values();
    }

    private List<Grant> heldBy(Tsi party) {
        return grants.list().stream()
                .filter(grant -> grant.holder().equals(party))
                .toList();
    }

    /** Tries again if a row or a service changed meanwhile. */
    private <T> T attempt(Requester user, Supplier<T> work) {
        for (int attempt = 1; ; attempt++) {
            awaitServices(user);
            try {
                return work.get();
            } catch (RefusedException e) {
                if (e.reason() != Refusal.BUSY || attempt == MAX_ATTEMPTS) {
                    throw e;
                }
            } catch (LinkageError e) {
                if (attempt == MAX_ATTEMPTS) {
                    throw new RefusedException(Refusal.BUSY, "a service was updated meanwhile; try again");
                }
            } catch (IllegalStateException e) {
                // The service's own message might name someone who is watched.
                throw new RefusedException(
                        Refusal.FAILED, "a service cannot read one of its rows; if a newer version wrote it, upgrade");
            }
        }
    }

    /** Core holds a request for a service that is being updated, until it is back or counts as absent. */
    private void awaitServices(Requester user) {
        status.services().forEach((service, state) -> {
            if (state == Status.State.AWAY) {
                Stages.await(runtime.contextOf(service)
                        .perform(user, Action.INTERROGATION, () -> completedFuture(true))
                        .exceptionally(refused -> false));
            }
        });
    }

    private List<Restorable> owners() {
        Map<String, Restorable> latest = new TreeMap<>();
        registered.forEach(owner -> latest.put(owner.service(), owner));
        return List.copyOf(latest.values());
    }

    private void recordRefusal(Permission permission, Tsi actor, IdentityRange about) {
        try {
            record(Kind.REFUSED, permission, actor, about, "no grant");
        } catch (RefusedException expected) {
            // The refusal stands, whether or not the trail can be written.
        }
    }

    private void record(Kind kind, Permission permission, Tsi actor, IdentityRange about, String detail) {
        AuditEvent event = new AuditEvent(kind, permission, actor, actor, about, detail);
        Stages.await(grants.apply(actor, new GrantBatch("a command", List.of(), Set.of(), List.of(event), List.of())));
    }
}
