package tetra.ss.cli.pdu;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;

/** A made-up service on reserved SS type 30, with a provisional PDU, a downlink one, and two that share a 4-bit type. */
final class ExampleLayouts implements PduLayouts {
    private static final SsType TYPE = SsType.of(30);

    @Override
    public List<SsLayout> layouts() {
        return List.of(
                SsLayout.of("EX LIST", TYPE, 5, ExampleLayouts::readList).asProvisional(),
                SsLayout.of("EX DOWN", TYPE, 7, ExampleLayouts::readList).only(Direction.DOWN),
                sized("EX LONG", 3),
                sized("EX SHORT", 2));
    }

    private static SsMessage readList(PduReader in) {
        Repeated<Address> parties = Repeated.read(in, "parties", from -> Address.read(from, "party"));
        Mask mask = Mask.read(in, parties.elements().size());
        MnemonicName name = in.group("name", MnemonicName::read);
        ExternalNumber number = ExternalNumber.read(in);
        in.end();
        return () -> {
            BitWriter out = SsPdu.header(TYPE, 5);
            parties.write(out, (to, party) -> party.write(to));
            mask.write(out);
            name.write(out);
            number.write(out);
            return new SsPdu(out.end().toBits());
        };
    }

    private static SsLayout sized(String name, int width) {
        return SsLayout.of(name, TYPE, 15, in -> {
                    int value = in.uint("value", width);
                    in.end();
                    return () -> new SsPdu(new BitWriter()
                            .uint(TYPE.code(), 6)
                            .uint(15, 4)
                            .uint(value, width)
                            .end()
                            .toBits());
                })
                .withPduTypeWidth(4);
    }
}
