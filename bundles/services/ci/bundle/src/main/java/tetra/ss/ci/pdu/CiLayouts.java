package tetra.ss.ci.pdu;

import static tetra.ss.codec.ss.PduSource.standard;
import static tetra.ss.kit.pdu.Elements.EXTERNAL_NUMBER;
import static tetra.ss.kit.pdu.Elements.code;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.ci.api.Restriction;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs of EN 300 392-12-1, numbered as in table 24. Table 7 disagrees with it. */
@Component
public final class CiLayouts implements PduLayouts {
    /** Table A.3. */
    public enum Plan {
        UNKNOWN,
        TETRA,
        E164,
        X121
    }

    /** Table A.4. */
    public enum NumberType {
        UNKNOWN,
        LOCAL,
        NATIONAL,
        INTERNATIONAL,
        TETRA
    }

    /** Table A.5. */
    public enum Screening {
        UNKNOWN,
        NETWORK_PROVIDED,
        VERIFIED,
        NOT_SCREENED,
        NOT_AVAILABLE
    }

    /** What a gateway knows of an external number. */
    public record NumberParameters(Plan plan, NumberType type, Screening screening) {}

    /** Who has answered. A number without digits is one that is not known. */
    public record Connected(Optional<Address> party, Optional<ExternalNumber> number) {}

    private static final PduSet CI = PduSet.of(SsType.CI);
    private static final Element<Plan> PLAN = codes("numbering_plan", 4, Plan.values());
    private static final Element<NumberType> NUMBER_TYPE = codes("type_of_number", 4, NumberType.values());
    private static final Element<Screening> SCREENING = codes("screening_indicator", 4, Screening.values());
    private static final Element<Address> CONNECTED = identity("connected_user");
    private static final Element<Boolean> TEMPORARY = codes("temporary_mode", 7, false, true);
    private static final Element<Boolean> SHOWN = flag("not_restricted_by_default");
    private static final Layout<Empty> NO_FIELDS = f -> Empty.VALUE;

    /** Annex A calls these elements type 3, but makes them mandatory and gives them no identifiers. */
    private static final Layout<NumberParameters> PARAMETERS = f -> new NumberParameters(
            f.type1(PLAN, NumberParameters::plan),
            f.type1(NUMBER_TYPE, NumberParameters::type),
            f.type1(SCREENING, NumberParameters::screening));

    public static final Pdu<NumberParameters> CALLING_NUMBER =
            CI.both(5, "EXTERNAL NUMBER PARAMETERS CLIP", standard("table A.1"), PARAMETERS);
    public static final Pdu<Empty> INFORM2 = CI.down(6, "INFORM2 CLIR OVERRIDE", standard("table 5"), NO_FIELDS);
    public static final Pdu<Empty> INFORM3 = CI.down(7, "INFORM3 CLIR OVERRIDE", standard("table 6"), NO_FIELDS);
    public static final Pdu<Connected> INFORM4 = CI.down(
            8,
            "INFORM4 COLP PRESENTATION",
            standard("table 15"),
            f -> new Connected(f.type2(CONNECTED, Connected::party), f.type2(EXTERNAL_NUMBER, Connected::number)));
    public static final Pdu<NumberParameters> CONNECTED_NUMBER =
            CI.both(9, "EXTERNAL NUMBER PARAMETERS COLP", standard("table A.2"), PARAMETERS);
    public static final Pdu<Empty> INFORM5 = CI.down(10, "INFORM5 COLR OVERRIDE", standard("table 17"), NO_FIELDS);
    public static final Pdu<Empty> INFORM6 = CI.down(11, "INFORM6 COLR OVERRIDE", standard("table 18"), NO_FIELDS);

    /** Table 19 has the code points of U-SETUP's CLIR control. */
    public static final Pdu<ClirControl> INVOKE_COLR =
            CI.up(12, "INVOKE COLR", standard("table 16"), Layout.of(code("colr_requested", ClirControl.TABLE)));

    /** Table 10. */
    public static final Element<Restriction> CLIR_PROFILE = CI.profile(f -> {
        if (!f.type1(TEMPORARY, mode -> mode != Restriction.PERMANENT)) {
            return Restriction.PERMANENT;
        }
        return f.type1(SHOWN, mode -> mode == Restriction.OFF) ? Restriction.OFF : Restriction.DEFAULT;
    });

    /** Table 11, where the default is always present. */
    public static final Element<Restriction> CLIR_PROFILE_ACK = CI.profile(f -> {
        boolean temporary = f.type1(TEMPORARY, mode -> mode != Restriction.PERMANENT);
        Restriction byDefault = f.type1(SHOWN, mode -> mode == Restriction.OFF) ? Restriction.OFF : Restriction.DEFAULT;
        return temporary ? byDefault : Restriction.PERMANENT;
    });

    @Override
    public List<SsLayout> layouts() {
        return CI.layouts();
    }
}
