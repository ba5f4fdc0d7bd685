package tetra.ss.dl.api;

import tetra.ss.api.call.Call;
import tetra.ss.codec.identity.Tsi;

/**
 * A call that is open to a monitor. Its parties are shown in spite of CLIR. Immutable.
 *
 * @param call has a talker only while the monitor is hearing it
 * @param watched the user or group whose watch it falls under
 * @param hearing whether the monitor is attached
 */
public record MonitoredCall(Call call, Tsi watched, boolean hearing) {
    /** Returns the number that names the call in requests. */
    public long id() {
        return call.id();
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "a monitored call";
    }
}
