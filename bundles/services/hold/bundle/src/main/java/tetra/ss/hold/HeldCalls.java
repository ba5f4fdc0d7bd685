package tetra.ss.hold;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;

/** Follows the switch's reports of who holds which call. The live table outlives an upgrade of the service or core. */
final class HeldCalls {
    private static final String TABLE = "held";
    private static final Format<List<Long>> BY_AGE = Format.listOf(1, ByteBuffer::getLong, DataOutput::writeLong);

    private final ServiceContext context;
    private final Supplier<HoldConfig> config;
    private final LiveTable byUser;

    HeldCalls(Kit kit, Supplier<HoldConfig> config) {
        this.config = config;
        context = kit.context();
        byUser = context.live(TABLE);
        kit.on(Set.of(CallEvent.Kind.HOLD), this::held);
        kit.on(Set.of(CallEvent.Kind.RETRIEVE), this::retrieved);
        kit.on(Set.of(CallEvent.Kind.RELEASE), When.partyInLive(TABLE), this::released);
        kit.onTimer(call -> context.calls().release(call, DisconnectCause.TIMER_EXPIRY, Additions.NONE));
    }

    static Party farParty(Call call, Tsi user) {
        return call.caller().identity().equals(user) ? call.called() : call.caller();
    }

    /** Returns the calls that a user holds, the one held longest first. */
    List<Long> of(Tsi user) {
        return byUser.get(user.packed()).stream()
                .flatMap(row -> BY_AGE.read(TABLE, row).stream())
                .filter(context::isConnected)
                .toList();
    }

    private Decision held(CallEvent event) {
        Call call = event.call();
        Tsi user = event.subject().orElseThrow().identity();
        if (!context.directory().isAbroad(user)) {
            if (config.get().holdSeconds() > 0 && !isHeldByFarParty(call, user)) {
                context.startTimer(call.id(), Duration.ofSeconds(config.get().holdSeconds()));
            }
            byUser.put(
                    user.packed(),
                    BY_AGE.write(Stream.concat(of(user).stream(), Stream.of(call.id()))
                            .distinct()
                            .toList()));
        }
        return Decision.GO_ON.notify(farParty(call, user).identity(), Notification.CALL_ON_HOLD);
    }

    private Decision retrieved(CallEvent event) {
        Call call = event.call();
        Tsi user = event.subject().orElseThrow().identity();
        if (forget(call.id(), user) && !isHeldByFarParty(call, user)) {
            context.stopTimer(call.id());
        }
        return Decision.GO_ON.notify(farParty(call, user).identity(), Notification.CALL_RETRIEVED);
    }

    private Decision released(CallEvent event) {
        Call call = event.call();
        if (!call.isGroupCall()) {
            boolean byCaller = forget(call.id(), call.caller().identity());
            if (forget(call.id(), call.called().identity()) || byCaller) {
                context.stopTimer(call.id());
            }
        }
        return Decision.GO_ON;
    }

    private boolean isHeldByFarParty(Call call, Tsi user) {
        return of(farParty(call, user).identity()).contains(call.id());
    }

    /** Returns false if the user holds no call at all. */
    private boolean forget(long call, Tsi user) {
        if (byUser.get(user.packed()).isEmpty()) {
            return false;
        }
        List<Long> others = new ArrayList<>(of(user));
        others.remove(Long.valueOf(call));
        if (others.isEmpty()) {
            byUser.remove(user.packed());
        } else {
            byUser.put(user.packed(), BY_AGE.write(others));
        }
        return true;
    }
}
