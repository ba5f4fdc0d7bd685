package tetra.ss.lab.hold;

import java.util.Comparator;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.hold.pdu.HoldLayouts;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.api.Terminal;

/** A radio's two keys. One holds the call that the user is in, and the other retrieves their oldest held call. */
@Component
public final class HoldTerminal implements Application {
    @Override
    public boolean press(Terminal radio, Key key) {
        if (key == Key.HOLD) {
            int current = radio.currentCall();
            send(
                    radio,
                    HoldLayouts.INVOKE,
                    radio.calls(RadioCall.State.CONNECTED).stream()
                            .max(Comparator.comparing(call -> call.id() == current)),
                    "has no call to hold");
        } else if (key == Key.RETRIEVE) {
            send(
                    radio,
                    HoldLayouts.RETRIEVE,
                    radio.calls(RadioCall.State.HELD).stream().findFirst(),
                    "holds no call");
        }
        return key == Key.HOLD || key == Key.RETRIEVE;
    }

    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        return false;
    }

    private static void send(Terminal radio, Pdu<Empty> request, Optional<RadioCall> call, String otherwise) {
        int id = call.orElseThrow(() ->
                        new IllegalArgumentException("radio " + radio.identity().ssi() + " " + otherwise))
                .id();
        UplinkFacility facility = new UplinkFacility(Routeing.SAME_SWMI, request.encode(Empty.VALUE));
        radio.send(UInfo.of(id, false).withExtras(UplinkExtras.NONE.with(facility)));
    }
}
