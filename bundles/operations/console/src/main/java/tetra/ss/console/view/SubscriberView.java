package tetra.ss.console.view;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Tsi;

/** What {@code ss:show} gives for the parameter {@code id}. {@link Subscribers} decides what the viewer may see. */
public record SubscriberView(
        String identity,
        Directory.Kind kind,
        List<Setting> settings,
        List<Watch> watches,
        List<HeldGrant> grants,
        List<String> notes) {
    /** A setting of this party, or one of another owner that names it. */
    public record Setting(String service, String kind, String owner, String text) {}

    /** A watch on this party, or one that it monitors or has set. */
    public record Watch(String service, String target, String monitor, String setBy, String text) {}

    /** A grant that this party holds. */
    public record HeldGrant(long id, String permission, String over, Optional<Instant> until) {}

    public static SubscriberView of(PageRequest request) {
        Tsi party = request.identity("id")
                .orElseThrow(() -> new RefusedException(Refusal.INVALID, "name a user or a group"));
        // Provisioning goes when core does, and is then not the cause.
        request.need(Monitor.class, "Core");
        Subscribers.Subscriber found =
                request.need(Subscribers.class, "The provisioning bundle").show(request.user(), party);
        return new SubscriberView(
                request.show(party),
                found.kind(),
                found.settings().stream()
                        .map(setting -> new Setting(
                                setting.service(), setting.kind(), request.show(setting.owner()), setting.text()))
                        .toList(),
                found.watches().stream()
                        .map(watch -> new Watch(
                                watch.service(),
                                request.show(watch.target()),
                                request.show(watch.monitor()),
                                request.show(watch.setBy()),
                                watch.text()))
                        .toList(),
                found.grants().stream()
                        .map(grant -> new HeldGrant(
                                grant.id(), grant.permission().name(), request.show(grant.over()), grant.until()))
                        .toList(),
                found.notes());
    }
}
