package tetra.ss.codec.cmce;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsPdu;

/** A CMCE PDU from the network to a radio (TS 100 392-2, 14.7.1). Immutable. */
@ProviderType
public sealed interface DownlinkPdu extends CmcePdu
        permits DAlert,
                DCallProceeding,
                DConnect,
                DConnectAcknowledge,
                DDisconnect,
                DInfo,
                DRelease,
                DSetup,
                DStatus,
                DTxCeased,
                DTxContinue,
                DTxGranted,
                DTxWait,
                DTxInterrupt,
                DCallRestore,
                DSdsData,
                DFacility,
                DFunctionNotSupported {
    /**
     * Reads a PDU from its PDU type on. A missing final O-bit is tolerated.
     *
     * @throws DecodeException if the bits are cut, overlong or hold a reserved value
     */
    static DownlinkPdu decode(Bits bits) {
        return read(new BitReader("downlink PDU", bits));
    }

    /** Reads as {@link #decode} does, from any source. */
    static DownlinkPdu read(PduReader in) {
        return in.read(DownlinkPdu::readByType);
    }

    private static DownlinkPdu readByType(PduReader in) {
        DownlinkType type = in.code("pdu_type", DownlinkType.TABLE);
        in.name(type.toString());
        return switch (type) {
            case D_ALERT -> DAlert.read(in);
            case D_CALL_PROCEEDING -> DCallProceeding.read(in);
            case D_CONNECT -> DConnect.read(in);
            case D_CONNECT_ACKNOWLEDGE -> DConnectAcknowledge.read(in);
            case D_DISCONNECT -> DDisconnect.read(in);
            case D_INFO -> DInfo.read(in);
            case D_RELEASE -> DRelease.read(in);
            case D_SETUP -> DSetup.read(in);
            case D_STATUS -> DStatus.read(in);
            case D_TX_CEASED -> DTxCeased.read(in);
            case D_TX_CONTINUE -> DTxContinue.read(in);
            case D_TX_GRANTED -> DTxGranted.read(in);
            case D_TX_WAIT -> DTxWait.read(in);
            case D_TX_INTERRUPT -> DTxInterrupt.read(in);
            case D_CALL_RESTORE -> DCallRestore.read(in);
            case D_SDS_DATA -> DSdsData.read(in);
            case D_FACILITY -> DFacility.read(in);
            case FUNCTION_NOT_SUPPORTED -> DFunctionNotSupported.read(in);
        };
    }

    @Override
    DownlinkType type();

    @Override
    DownlinkExtras extras();

    /** Returns what the Facility elements carry. The SS PDUs of D-FACILITY are not among them. */
    default List<SsPdu> facilities() {
        return extras().facilities();
    }
}
