package tetra.ss.lab.call;

import java.util.Optional;
import java.util.function.Function;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.DSdsData;
import tetra.ss.codec.cmce.DStatus;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/** Passes short data and status messages to the radios that are on and within the message's area. Nothing is stored. */
final class ShortDataRelay {
    /** TS 100 392-2, 14.8.34. */
    static final int EMERGENCY_STATUS = 0;

    private final Exchange exchange;

    ShortDataRelay(Exchange exchange) {
        this.exchange = exchange;
    }

    void relay(Radio from, UStatus pdu) {
        relay(
                from,
                message(from, pdu.calledParty(), pdu, pdu.status() == EMERGENCY_STATUS),
                pdu.areaSelection(),
                sender -> DStatus.of(sender, pdu.status()));
    }

    void relay(Radio from, USdsData pdu) {
        relay(
                from,
                message(from, pdu.calledParty(), pdu, false),
                pdu.areaSelection(),
                sender -> DSdsData.of(sender, pdu.data()));
    }

    private ShortMessage message(Radio from, Address called, UplinkPdu pdu, boolean emergency) {
        Tsi recipient = exchange.dialled(from, called);
        return ShortMessage.of(
                from.party(pdu),
                exchange.air.find(recipient).map(radio -> radio.party(pdu)).orElseGet(() -> Party.of(recipient)),
                Optional.of(called).filter(ShortNumber.class::isInstance).map(ShortNumber.class::cast),
                emergency);
    }

    /** Asks the sender's network, and then each recipient's home. Returns empty if the message is barred. */
    private Optional<ShortMessage> route(Mni network, ShortMessage message, int hops) {
        Optional<ShortMessage> routed = exchange.core(network)
                .map(core -> exchange.loop.awaitYielding(core.route(message).toCompletableFuture()))
                .orElse(Optional.of(message));
        return routed.flatMap(next -> {
            Mni home = next.recipient().identity().mni();
            if (home.equals(network)) {
                return routed;
            }
            return hops > Diversion.MAX_COUNT ? Optional.empty() : route(home, next, hops + 1);
        });
    }

    private void relay(Radio from, ShortMessage sent, int area, Function<Address, DownlinkPdu> pdu) {
        Optional<ShortMessage> routed = route(from.serving(), sent, 0);
        if (routed.isEmpty()) {
            return;
        }
        Tsi sender = from.identity();
        Tsi recipient = routed.get().recipient().identity();
        Mni deciding = exchange.network.kindOf(recipient) == Directory.Kind.GROUP ? recipient.mni() : from.serving();
        Coverage coverage = area == 0
                ? Coverage.EVERYWHERE
                : exchange.core(deciding)
                        .map(core -> exchange.loop.awaitYielding(
                                core.decideShortData(new ShortData(sender, recipient, area, sent.emergency()))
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
