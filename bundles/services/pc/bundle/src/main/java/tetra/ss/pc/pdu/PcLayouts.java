package tetra.ss.pc.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.priority.pdu.PriorityLayouts;

/** The PDUs of PC, as another maker encodes them. */
@Component(service = PduLayouts.class)
public final class PcLayouts extends PriorityLayouts {
    private static final Element<List<Value>> VALUES = counted(
            new NumberOf("number_of_definitions", "definitions", 3, 1, 3),
            Element.of(
                    "definition",
                    f -> new Value(
                            f.type1(codes("basic_service", 3, Scope.values()), Value::scope),
                            f.type2(uint("high_priority", 4), Value::high),
                            f.type2(uint("low_priority", 4), Value::low),
                            Optional.empty())));

    public PcLayouts() {
        super(SsType.PC, table -> PduSource.peer("xpro"), VALUES, VALUES);
    }
}
