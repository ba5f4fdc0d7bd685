package tetra.ss.scenarios.services;

import java.util.Map;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.bic.Bic;
import tetra.ss.bic.BicConfig;
import tetra.ss.boc.Boc;
import tetra.ss.boc.BocConfig;
import tetra.ss.cad.Cad;
import tetra.ss.cad.CadConfig;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.ci.Ci;
import tetra.ss.ci.CiConfig;
import tetra.ss.cw.Cw;
import tetra.ss.cw.CwConfig;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.hold.Hold;
import tetra.ss.hold.HoldConfig;
import tetra.ss.kit.KitService;
import tetra.ss.pc.Pc;
import tetra.ss.pc.PcConfig;
import tetra.ss.ppc.Ppc;
import tetra.ss.ppc.PpcConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.sna.Sna;
import tetra.ss.sna.SnaConfig;
import tetra.ss.tpi.Tpi;

/** Every service, with its shipped settings. */
public enum Service {
    TPI,
    AS,
    AL,
    DL,
    BOC,
    BIC,
    CF,
    DGNA,
    SNA,
    PC,
    PPC,
    CW,
    HOLD,
    CI,
    CAD;

    KitService on(Rig rig) {
        return switch (this) {
            case TPI -> new Tpi(rig.runtime());
            case AS -> new As(rig.runtime(), rig.lab().sitesOf(Rig.HOME), shipped(AsConfig.class));
            case AL -> new Al(rig.runtime(), shipped(AlConfig.class));
            case DL -> new Dl(rig.runtime(), shipped(DlConfig.class));
            case BOC -> new Boc(rig.runtime(), shipped(BocConfig.class));
            case BIC -> new Bic(rig.runtime(), shipped(BicConfig.class));
            case CF -> new Cf(rig.runtime(), shipped(CfConfig.class));
            case DGNA -> new Dgna(rig.runtime(), shipped(DgnaConfig.class));
            case SNA -> new Sna(rig.runtime(), shipped(SnaConfig.class));
            case PC -> new Pc(rig.runtime(), shipped(PcConfig.class));
            case CW -> new Cw(rig.runtime(), shipped(CwConfig.class));
            case HOLD -> new Hold(rig.runtime(), shipped(HoldConfig.class));
            case CI -> new Ci(rig.runtime(), shipped(CiConfig.class));
            case CAD -> new Cad(rig.runtime(), shipped(CadConfig.class));
            case PPC -> new Ppc(rig.runtime(), shipped(PpcConfig.class));
        };
    }

    private static <T> T shipped(Class<T> settings) {
        return Configs.of(settings, Map.of());
    }
}
