package tetra.ss.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UplinkPdu;

/** Three common PDUs, from bits to typed values and back. The fields are not final, so nothing is folded away. */
@State(Scope.Thread)
@SuppressWarnings("FieldCanBeFinal")
public class CodecBenchmark {
    /** A group call with the calling party's SSI: 71 bits. */
    private Bits dSetupBits =
            Bits.parse("00111 00000100101100 0111 0 0 00000100 11 0 0000 1 0 0 1 01 000000000000001111101001 0");

    /** A group call to an SSI: 53 bits. */
    private Bits uSetupBits = Bits.parse("00111 0000 0 0 00000100 0 0000 00 01 000000000000011111010001 0");

    /** One SS PDU of 55 bits: 76 bits. */
    private Bits dFacilityBits = Bits.parse(
            "10000 0001 00000110111 010110 00111 00001 000000000000011111010001 0 000 1 0 1 100 0 0 0 1 0 0");

    private DownlinkPdu dSetup = DownlinkPdu.decode(dSetupBits);
    private UplinkPdu uSetup = UplinkPdu.decode(uSetupBits);
    private DownlinkPdu dFacility = DownlinkPdu.decode(dFacilityBits);

    @Benchmark
    public DownlinkPdu dSetupDecode() {
        return DownlinkPdu.decode(dSetupBits);
    }

    @Benchmark
    public Bits dSetupEncode() {
        return dSetup.encode();
    }

    @Benchmark
    public UplinkPdu uSetupDecode() {
        return UplinkPdu.decode(uSetupBits);
    }

    @Benchmark
    public Bits uSetupEncode() {
        return uSetup.encode();
    }

    @Benchmark
    public DownlinkPdu dFacilityDecode() {
        return DownlinkPdu.decode(dFacilityBits);
    }

    @Benchmark
    public Bits dFacilityEncode() {
        return dFacility.encode();
    }
}
