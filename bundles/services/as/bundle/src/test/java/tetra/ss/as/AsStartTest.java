package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;

/** A version of AS serves calls before it has resolved the stored areas. */
class AsStartTest extends AsScenario {
    private static final Position BERLIN = new Position(52.52, 13.40);

    @Test
    void anUpdateTakesOverTheLastResultOfASlowShape() {
        defineSlowArea();
        rig.observe(() -> rig.lab().put(new Site(3, 52.52, 13.41, 3)));
        as = rig.update(as, () -> nextVersion(listingOnce(List.of())));
        assertThat(rig.call(1001, Setup.to(2001).area(1)).radios()).containsExactlyInAnyOrder(1001, 1002, 1004);
    }

    @Test
    void afterARestartACallNeedNotWaitForTheFirstSurvey() {
        define(2001, 1, new Area.Circle(BERLIN, 30_000));
        rig.restart();
        as = rig.install(nextVersion(listingOnce(rig.lab().sites().all())));
        assertThat(rig.call(1001, Setup.to(2001).area(1)).radios()).containsExactlyInAnyOrder(1001, 1002, 1003);
    }

    @Test
    void butItGoesOnWithoutAnAreaThatWouldHoldEveryOtherCallUp() {
        defineSlowArea();
        rig.restart();
        as = rig.install(nextVersion(listingOnce(rig.lab().sites().all())));

        Hearing early = rig.call(1001, Setup.to(2001).area(1));

        assertThat(early.radios()).containsExactlyInAnyOrder(1001, 1002, 1003, 1004);
        assertThat(early.one(1001, DCallProceeding.class).notification()).contains(Notification.AS_NOT_INVOKED);
        rig.hangUp(1001);
        as = rig.update(as, this::nextVersion);
        assertThat(rig.call(1001, Setup.to(2001).area(1)).radios()).containsExactlyInAnyOrder(1001, 1002);
    }

    private void defineSlowArea() {
        await(as.importAreas(DISPATCHER, round(10_000), "name"));
        define(2001, 1, new Area.Named("round"));
    }

    /** Answers activation, and fails every survey. */
    private Sites listingOnce(List<Site> listed) {
        AtomicBoolean asked = new AtomicBoolean();
        return new Sites() {
            @Override
            public List<Site> all() {
                if (asked.getAndSet(true)) {
                    throw new IllegalStateException("the site register is busy");
                }
                return listed;
            }

            @Override
            public Optional<Site> siteOf(Tsi user) {
                return rig.lab().sites().siteOf(user);
            }
        };
    }
}
