package tetra.ss.codec.ss;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/** What kind of number an external number is, and who vouches for it (EN 300 392-9, table 21). Immutable. */
public record ExternalNumberParameters(NumberingPlan plan, TypeOfNumber type, Screening screening) {
    public ExternalNumberParameters {
        requireNonNull(plan, "plan");
        requireNonNull(type, "type");
        requireNonNull(screening, "screening");
    }

    public static ExternalNumberParameters read(PduReader in) {
        return new ExternalNumberParameters(
                in.code("numbering_plan_identification", NumberingPlan.TABLE),
                in.code("type_of_number", TypeOfNumber.TABLE),
                in.code("screening_indicator", Screening.TABLE));
    }

    public void write(BitWriter out) {
        out.code(plan, NumberingPlan.TABLE).code(type, TypeOfNumber.TABLE).code(screening, Screening.TABLE);
    }
}
