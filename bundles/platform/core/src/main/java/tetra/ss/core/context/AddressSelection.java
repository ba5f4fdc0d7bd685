package tetra.ss.core.context;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
        List<Address> known = echo(sender, addresses, directory).elements();
        isRange = addresses.isRange();
        anyUnknown = known.size() < addresses.elements().size();
        if (isRange) {
            identities = range(addresses.elements(), network).asList();
            checkCount(identities.size(), limit);
            boolean inFull = known.get(0) instanceof Tsi;
            echoed = identities.stream()
                    .map(identity -> inFull ? identity : identity.seenFrom(network))
                    .toList();
        } else {
            checkCount(addresses.elements().size(), limit);
            List<Tsi> resolved = new ArrayList<>(known.size());
            known.forEach(address -> resolved.add(address.resolve(network).orElseThrow()));
            identities = List.copyOf(resolved);
            echoed = known;
        }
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

    /** Answers never use short numbers, and a visitor is owed the extension in any case. */
    static Repeated<Address> echo(Requester sender, Repeated<Address> addresses, Directory directory) {
        Mni network = directory.network();
        boolean visitor = !sender.identity().mni().equals(network) || directory.isAbroad(sender.identity());
        List<Address> known = new ArrayList<>();
        for (Address address : addresses.elements()) {
            Optional<Tsi> resolved = address instanceof ShortNumber number
                    ? directory.shortNumber(sender.identity(), number.value())
                    : address.resolve(network);
            resolved.ifPresent(
                    identity -> known.add(visitor || address instanceof Tsi ? identity : identity.seenFrom(network)));
        }
        return new Repeated<>(addresses.isRange() && known.size() == 2, known);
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
