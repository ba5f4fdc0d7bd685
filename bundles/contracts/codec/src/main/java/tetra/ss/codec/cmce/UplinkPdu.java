package tetra.ss.codec.cmce;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;

/** A CMCE PDU from a radio to the network (TS 100 392-2, 14.7.2). Immutable. */
@ProviderType
public sealed interface UplinkPdu extends CmcePdu
        permits UAlert,
                UConnect,
                UDisconnect,
                UInfo,
                URelease,
                USetup,
                UStatus,
                UTxCeased,
                UTxDemand,
                UCallRestore,
                USdsData,
                UFacility,
                UFunctionNotSupported {
    /**
     * Reads a PDU from its PDU type on. A missing final O-bit is tolerated.
     *
     * @throws DecodeException if the bits are cut, overlong or hold a reserved value
     */
    static UplinkPdu decode(Bits bits) {
        return read(new BitReader("uplink PDU", bits));
    }

    /** Reads as {@link #decode} does, from any source. */
    static UplinkPdu read(PduReader in) {
        return in.read(UplinkPdu::readByType);
    }

    private static UplinkPdu readByType(PduReader in) {
        UplinkType type = in.code("pdu_type", UplinkType.TABLE);
        in.name(type.toString());
        return switch (type) {
            case U_ALERT -> UAlert.read(in);
            case U_CONNECT -> UConnect.read(in);
            case U_DISCONNECT -> UDisconnect.read(in);
            case U_INFO -> UInfo.read(in);
            case U_RELEASE -> URelease.read(in);
            case U_SETUP -> USetup.read(in);
            case U_STATUS -> UStatus.read(in);
            case U_TX_CEASED -> UTxCeased.read(in);
            case U_TX_DEMAND -> UTxDemand.read(in);
            case U_CALL_RESTORE -> UCallRestore.read(in);
            case U_SDS_DATA -> USdsData.read(in);
            case U_FACILITY -> UFacility.read(in);
            case FUNCTION_NOT_SUPPORTED -> UFunctionNotSupported.read(in);
        };
    }

    @Override
    UplinkType type();

    @Override
    UplinkExtras extras();

    /** Returns what the Facility elements carry. The SS PDUs of U-FACILITY are not among them. */
    default List<UplinkFacility> facilities() {
        return extras().facilities();
    }
}
