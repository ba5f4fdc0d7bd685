package tetra.ss.kit.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.rig.Rig;

class StoredTableTest {
    private static final Tsi VISITOR = new Mni(901, 2).tsi(1101);

    static final class Friends extends KitService {
        final StoredTable<List<Tsi>> friends = kit.migrating(
                        "f", Format.listOf(1, in -> Tsi.unpack(in.getLong()), (out, it) -> out.writeLong(it.packed())))
                .shown(list -> list.size() + " friends")
                .naming((list, gone) -> Optional.of(
                                list.stream().filter(it -> !it.equals(gone)).toList())
                        .filter(rest -> !rest.isEmpty()));
        volatile boolean provisional = true;

        Friends(ServiceRuntime runtime) {
            super(runtime, Descriptor.of("friends", SsType.LSC));
            kit.provisionalPdus(() -> provisional);
        }

        Optional<Bits> adopt(Optional<Bits> sent) {
            return await(context.perform(DISPATCHER, Action.DEFINITION, () -> adoptProfile(VISITOR, sent)));
        }
    }

    @RegisterExtension
    final Rig rig = new Rig();

    private final Friends service = rig.install(new Friends(rig.core()));

    @Test
    void aPartyIsFoundAndRemovedAsKeyAndAsValue() {
        set(1001, 1004);
        set(1002, 1001, 1003);
        set(1003, 1001);
        set(1004, 1002);
        List<Holding> found = service.holdings(id(1001)).orElseThrow();
        assertThat(found)
                .map(it -> it.owner().ssi() + ": " + it.text())
                .containsExactlyInAnyOrder("1001: 1 friends", "1002: 2 friends", "1003: 1 friends");

        found.forEach(it -> await(rig.store().commit(it.removal())));

        assertThat(service.friends.parties()).containsExactlyInAnyOrder(id(1002), id(1004));
        assertThat(service.friends.get(id(1002))).contains(ids(1003));
    }

    @Test
    void aRemovalDoesNotUndoALaterChange() {
        set(1002, 1001, 1003);
        Holding found = service.holdings(id(1001)).orElseThrow().get(0);
        set(1002, 1001, 1004);
        assertThatThrownBy(() -> await(rig.store().commit(found.removal())));
        assertThat(service.friends.get(id(1002))).contains(ids(1001, 1004));
    }

    @Test
    void aRowMigratesWhileProvisionalLayoutsAreOn() {
        assertThat(service.exportProfile(id(1001))).isEmpty();
        set(1001, 1004);
        Bits profile = service.exportProfile(id(1001)).orElseThrow();
        assertThat(profile.length()).isEqualTo(6 + 8 + (24 + 8) + (24 + 9 * 8));

        assertThat(service.adopt(Optional.of(profile))).contains(profile.slice(0, 6));
        assertThatThrownBy(() -> service.adopt(Optional.of(profile.slice(0, 100))));
        assertThat(service.friends.get(VISITOR)).contains(ids(1004));

        service.provisional = false;
        assertThat(service.exportProfile(id(1001))).isEmpty();
        assertThat(service.adopt(Optional.of(profile))).isEmpty();
        assertThat(service.friends.get(VISITOR)).isEmpty();
    }

    private void set(int owner, int... friends) {
        await(rig.store().commit(List.of(service.friends.set(id(owner), Optional.of(ids(friends))))));
    }
}
