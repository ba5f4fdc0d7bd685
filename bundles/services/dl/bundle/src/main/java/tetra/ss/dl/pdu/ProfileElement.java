package tetra.ss.dl.pdu;

import java.util.LinkedHashMap;
import java.util.Map;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Watch;

/** The provisional profile of a migrating user: the SS type, a count of 16 bits, then each monitor and their watch. */
public record ProfileElement(Map<Tsi, Watch> byMonitor) {
    private static final int COUNT_WIDTH = 16;

    /** Throws {@link DecodeException} for a damaged one. */
    public static ProfileElement decode(Bits bits) {
        return new BitReader("DL profile", bits).read(in -> {
            in.reserved(SsType.WIDTH);
            Map<Tsi, Watch> byMonitor = new LinkedHashMap<>();
            for (int left = in.uint("count", COUNT_WIDTH); left > 0; left--) {
                int ssi = in.uint("monitor_ssi", Ssi.WIDTH);
                byMonitor.put(
                        Mni.read(in, "monitor_extension", "").tsi(ssi),
                        Elements.readOptions(in, Elements.readTraffic(in)));
            }
            return new ProfileElement(byMonitor);
        });
    }

    /** The acknowledgement has the same layout, and holds the watches that were taken. */
    public Bits encode() {
        BitWriter out = new BitWriter().uint(SsType.DL.code(), SsType.WIDTH).uint(byMonitor.size(), COUNT_WIDTH);
        byMonitor.forEach((monitor, watch) -> {
            monitor.mni().write(out.uint(monitor.ssi(), Ssi.WIDTH));
            Elements.writeTraffic(out, watch.traffic());
            Elements.writeOptions(out, watch);
        });
        return out.toBits();
    }
}
