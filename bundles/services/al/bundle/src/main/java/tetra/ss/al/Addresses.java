package tetra.ss.al;

import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;

/** Between identities and the addresses in one radio's PDUs (EN 300 392-9, 8.4.1). */
record Addresses(Directory directory, Tsi radio) {
    /** SSI 0, which no subscriber has. An answer must name a party, even where the request did not get that far. */
    Address nobody() {
        return of(directory.network().tsi(0));
    }

    Address of(Tsi identity) {
        return directory.addressFor(radio, identity);
    }

    /** A short number that stands for nobody becomes SSI 0. */
    Tsi resolve(Address address) {
        return (address instanceof ShortNumber number
                        ? directory.shortNumber(radio, number.value())
                        : address.resolve(directory.network()))
                .orElseGet(() -> directory.network().tsi(0));
    }

    /**
     * Returns an address of a request as its answer repeats it. A radio that is not at home gets the whole identity,
     * and only the draft's answers have short numbers.
     */
    Address echo(Dialect dialect, Address address) {
        boolean asGiven = nobody() instanceof Ssi && (dialect.isDraft() || !(address instanceof ShortNumber));
        return asGiven ? address : of(resolve(address));
    }
}
