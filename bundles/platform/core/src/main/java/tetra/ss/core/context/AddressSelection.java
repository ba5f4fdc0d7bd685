package tetra.ss.core.context;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Acknowledgement;
import tetra.ss.api.service.Selection;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;

/** A request's list or range of addresses, resolved to identities (EN 300 392-9, 8.3.1 and 8.4.1). */
final class AddressSelection implements Selection {
    private final List<Tsi> identities;
    private final List<Address> echoed;
    private final boolean isRange;
    private final boolean anyUnknown;

    AddressSelection(Requester sender, Repeated<Address> addresses, Directory directory, int limit) {
        Mni network = directory.network();
        isRange = addresses.isRange();
        if (isRange) {
            identities = range(addresses.elements(), network).asList();
            anyUnknown = false;
        } else {
            identities = addresses.elements().stream()
                    .flatMap(address -> (address instanceof ShortNumber number
                                    ? directory.shortNumber(sender.identity(), number.value())
                                    : address.resolve(network))
                            .stream())
                    .toList();
            anyUnknown = identities.size() < addresses.elements().size();
        }
        checkCount(isRange ? identities.size() : addresses.elements().size(), limit);
        // A bare SSI is read as this network's, and a visitor is owed the extension in any case.
        boolean visitor = !sender.identity().mni().equals(network);
        echoed = IntStream.range(0, identities.size())
                .mapToObj(at -> visitor || wasGivenInFull(addresses, identities.get(at))
                        ? identities.get(at)
                        : identities.get(at).seenFrom(network))
                .toList();
    }

    static void checkCount(int identities, int limit) {
        if (identities == 0) {
            throw new RefusedException(Refusal.INVALID, "the request names nobody");
        }
        if (identities > limit) {
            throw new RefusedException(
                    Refusal.RANGE_NOT_SUPPORTED,
                    "range not supported: " + identities + " identities, the limit is " + limit);
        }
    }

    @Override
    public List<Tsi> identities() {
        return identities;
    }

    @Override
    public <O> List<SsPdu> answer(List<O> outcomes, O unknown, Acknowledgement<Address, O> layout) {
        List<SsPdu> answers = new ArrayList<>(AnswerGrouper.group(echoed, isRange, outcomes, layout));
        if (anyUnknown) {
            answers.add(new SsPdu(layout.write(Repeated.list(List.of()), Optional.empty(), unknown, List.of())));
        }
        return answers;
    }

    private static boolean wasGivenInFull(Repeated<Address> addresses, Tsi identity) {
        return addresses.isRange()
                ? addresses.elements().get(0) instanceof Tsi
                : addresses.elements().contains(identity);
    }

    private static IdentityRange range(List<Address> bounds, Mni network) {
        Tsi low = bounds.get(0).resolve(network).orElse(null);
        Tsi high = bounds.get(1).resolve(network).orElse(null);
        if (low == null || high == null || !low.mni().equals(high.mni())) {
            throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "a range is of the SSIs of one network");
        }
        if (low.ssi() > high.ssi()) {
            throw new RefusedException(Refusal.INVALID, "the range runs backwards");
        }
        return new IdentityRange(low.mni(), low.ssi(), high.ssi());
    }
}
