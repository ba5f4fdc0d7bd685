package tetra.ss.api.request;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** Consecutive identities of one network, both bounds included. Immutable. */
public record IdentityRange(Mni network, int first, int last) {
    private static final int LAST_SSI = 0xFFFFFF;

    public IdentityRange {
        requireNonNull(network, "network");
        if (first < 0 || last > LAST_SSI || first > last) {
            throw new IllegalArgumentException(first + ".." + last + " is not a rising range of SSIs");
        }
    }

    /** Returns every identity of a network. */
    public static IdentityRange allOf(Mni network) {
        return new IdentityRange(network, 0, LAST_SSI);
    }

    /**
     * Reads {@code 1001}, {@code 1001..1004} or {@code all}, each optionally after a network: {@code 901-2-1101..1102}.
     *
     * @param home the network meant where the text names none
     */
    public static IdentityRange parse(String text, Mni home) {
        if (text.equals("all")) {
            return allOf(home);
        }
        if (text.endsWith("-all")) {
            return allOf(Mni.parse(text.substring(0, text.lastIndexOf('-'))));
        }
        int dots = text.indexOf("..");
        Tsi low = Tsi.parse(dots < 0 ? text : text.substring(0, dots), home);
        Tsi high = dots < 0 ? low : Tsi.parse(text.substring(dots + 2), low.mni());
        if (!low.mni().equals(high.mni())) {
            throw new IllegalArgumentException(text + " spans two networks");
        }
        return new IdentityRange(low.mni(), low.ssi(), high.ssi());
    }

    /** Returns the runs of consecutive identities that make up a list, in its order. */
    public static List<IdentityRange> covering(List<Tsi> identities) {
        List<IdentityRange> runs = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < identities.size(); at++) {
            Tsi here = identities.get(at);
            boolean continues = at + 1 < identities.size()
                    && identities.get(at + 1).mni().equals(here.mni())
                    && identities.get(at + 1).ssi() == here.ssi() + 1;
            if (!continues) {
                runs.add(new IdentityRange(here.mni(), identities.get(start).ssi(), here.ssi()));
                start = at + 1;
            }
        }
        return runs;
    }

    /** Tells whether the identity lies in this range. */
    public boolean contains(Tsi identity) {
        return identity.ssi() >= first
                && identity.ssi() <= last
                && identity.mni().equals(network);
    }

    /** Tells whether every identity of this range lies in at least one of the others. */
    public boolean isWithin(List<IdentityRange> others) {
        List<IdentityRange> rising = others.stream()
                .filter(other -> other.network.equals(network))
                .sorted(Comparator.comparingInt(IdentityRange::first))
                .toList();
        int uncovered = first;
        for (IdentityRange other : rising) {
            if (other.first <= uncovered) {
                uncovered = Math.max(uncovered, other.last + 1);
            }
        }
        return uncovered > last;
    }

    /** Returns the identities as a view, which costs the same however many they are. */
    public List<Tsi> asList() {
        return new AbstractList<>() {
            @Override
            public Tsi get(int index) {
                return network.tsi(first + Objects.checkIndex(index, size()));
            }

            @Override
            public int size() {
                return last - first + 1;
            }
        };
    }

    @Override
    public String toString() {
        if (first == 0 && last == LAST_SSI) {
            return network + "-all";
        }
        return network.tsi(first) + (first == last ? "" : ".." + last);
    }
}
