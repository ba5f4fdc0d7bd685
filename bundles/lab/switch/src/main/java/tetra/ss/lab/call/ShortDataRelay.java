package tetra.ss.lab.call;

import java.util.function.Function;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.DSdsData;
import tetra.ss.codec.cmce.DStatus;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/** Passes short data and status messages to the radios that are on and within the message's area. Nothing is stored. */
final class ShortDataRelay {
    /** TS 100 392-2, 14.8.34. */
    private static final int EMERGENCY_STATUS = 0;

    private final Exchange exchange;

    ShortDataRelay(Exchange exchange) {
        this.exchange = exchange;
    }

    void relay(Radio from, UStatus pdu) {
        relay(
                from,
                pdu.calledParty(),
                pdu.areaSelection(),
                pdu.status() == EMERGENCY_STATUS,
                sender -> DStatus.of(sender, pdu.status()));
    }

    void relay(Radio from, USdsData pdu) {
        relay(from, pdu.calledParty(), pdu.areaSelection(), false, sender -> DSdsData.of(sender, pdu.data()));
    }

    private void relay(Radio from, Address called, int area, boolean emergency, Function<Address, DownlinkPdu> pdu) {
        Tsi sender = from.identity();
        Tsi recipient = (called instanceof ShortNumber number
                        ? exchange.network.shortNumber(sender, number.value())
                        : called.resolve(from.serving()))
                .orElseGet(() -> Party.nobody(from.serving()).identity());
        Mni deciding = exchange.network.kindOf(recipient) == Directory.Kind.GROUP ? recipient.mni() : from.serving();
        Coverage coverage = area == 0
                ? Coverage.EVERYWHERE
                : exchange.core(deciding)
                        .map(core -> exchange.loop.awaitYielding(
                                core.decideShortData(new ShortData(sender, recipient, area, emergency))
                                        .toCompletableFuture()))
                        .orElse(Coverage.EVERYWHERE);
        for (Tsi user : exchange.network.usersOf(recipient)) {
            Radio radio = exchange.air.radio(user);
            boolean inside = radio.serving().equals(deciding)
                    ? coverage.admits(user, radio.site())
                    : !coverage.isLimited() || coverage.exempt().contains(user);
            if (inside && radio.isOn() && (!user.equals(sender) || user.equals(recipient))) {
                exchange.air.send(
                        user,
                        pdu.apply(user.mni().equals(radio.serving()) ? sender.seenFrom(radio.serving()) : sender));
            }
        }
    }
}
