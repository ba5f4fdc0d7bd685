package tetra.ss.provisioning.subscriber;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.provisioning.HeldWatch;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.provisioning.Subscribers.Setting;
import tetra.ss.api.provisioning.Subscribers.Subscriber;
import tetra.ss.api.provisioning.Subscribers.Watch;
import tetra.ss.codec.identity.Tsi;

/** An answer about one user or group, while it is put together. */
final class Findings {
    static final Comparator<Watch> BY_TARGET =
            Comparator.comparing(Watch::target).thenComparing(Watch::monitor).thenComparing(Watch::setBy);

    final List<Grant> grants = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    private final Tsi party;
    private final List<Setting> settings = new ArrayList<>();
    private final List<Watch> watches = new ArrayList<>();

    Findings(Tsi party) {
        this.party = party;
    }

    static Watch describe(String service, HeldWatch watch) {
        Access access = watch.access();
        return new Watch(
                service,
                access.target(),
                access.listener(),
                access.asker().identity(),
                watch.text().get());
    }

    boolean concerns(HeldWatch watch) {
        Access access = watch.access();
        return party.equals(access.target())
                || party.equals(access.listener())
                || party.equals(access.asker().identity());
    }

    void add(String service, Holding holding) {
        settings.add(new Setting(service, holding.kind(), holding.owner(), holding.text()));
    }

    void add(String service, HeldWatch watch) {
        watches.add(describe(service, watch));
    }

    boolean isEmpty() {
        return settings.isEmpty() && watches.isEmpty() && grants.isEmpty();
    }

    /** Each service's settings keep their order, except that the party's own come first. */
    Subscriber of(Directory.Kind kind) {
        settings.sort(Comparator.comparing(Setting::service)
                .thenComparing(setting -> !setting.owner().equals(party))
                .thenComparing(Setting::owner));
        watches.sort(BY_TARGET);
        return new Subscriber(party, kind, settings, watches, grants, notes);
    }
}
