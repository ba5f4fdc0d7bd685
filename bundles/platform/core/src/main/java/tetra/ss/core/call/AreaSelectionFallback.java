package tetra.ss.core.call;

import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Decision;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.Settings;

/** What a caller is told when U-SETUP names an area and nobody selects it (EN 300 392-9, table 3). */
final class AreaSelectionFallback {
    private AreaSelectionFallback() {}

    static Decision apply(Decision decision, Call call, Attendance attendance, Settings settings) {
        Tsi caller = call.caller().identity();
        boolean declined =
                decision.additionsFor(caller).notification().equals(Optional.of(Notification.AS_NOT_INVOKED));
        boolean unheard = call.areaSelection() != 0
                && !attendance.heardAny(
                        slot -> slot.descriptor().orElseThrow().type().equals(SsType.AS));
        if (!declined && !unheard) {
            return decision;
        }
        Decision told = decision.notify(caller, Notification.AS_NOT_INVOKED);
        return settings.rejectWithoutAreaSelection() && !call.isEmergency()
                ? told.reject(DisconnectCause.SS_SPECIFIC)
                : told;
    }
}
