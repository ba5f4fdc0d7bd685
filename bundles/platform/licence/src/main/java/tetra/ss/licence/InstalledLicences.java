package tetra.ss.licence;

import static java.util.stream.Collectors.joining;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tetra.ss.licence.file.Terms;

/**
 * The genuine licences for this network, whatever their dates, and why other files do not count. Licences add up.
 *
 * @param licences by where each came from
 */
record InstalledLicences(SortedMap<String, Terms> licences, List<String> problems) {
    static final InstalledLicences NONE = new InstalledLicences(new TreeMap<>(), List.of());

    private static final int WARNING_DAYS = 30;

    Set<String> featuresOn(LocalDate today) {
        return inForce(today).stream()
                .flatMap(terms -> terms.features().stream())
                .collect(Collectors.toSet());
    }

    /** Returns the most generous limit among the licences that cover its feature. */
    OptionalInt limit(String name, LocalDate today) {
        int most = 0;
        for (Terms terms : inForce(today)) {
            if (terms.covers(Terms.featureOf(name))) {
                Integer own = terms.limits().get(name);
                if (own == null) {
                    return OptionalInt.empty();
                }
                most = Math.max(most, own);
            }
        }
        return OptionalInt.of(most);
    }

    /** Returns the end of the unbroken run of licences that covers a feature from today on. */
    Optional<LocalDate> lastDay(String feature, LocalDate today) {
        List<Terms> covering = licences.values().stream()
                .filter(terms -> terms.covers(feature))
                .sorted(Comparator.comparing(Terms::until))
                .toList();
        LocalDate last = null;
        for (Terms terms : covering) {
            boolean follows = last != null && terms.standing(last.plusDays(1)) == Terms.Standing.VALID;
            if (follows || terms.standing(today).inForce()) {
                last = terms.until();
            }
        }
        return Optional.ofNullable(last);
    }

    List<Terms> inForce(LocalDate today) {
        return licences.values().stream()
                .filter(terms -> terms.standing(today).inForce())
                .toList();
    }

    /** Returns a line for each file. */
    List<String> report(LocalDate today) {
        List<String> lines = new ArrayList<>(problems);
        licences.forEach((source, terms) -> lines.add(line(source, terms, today)));
        Collections.sort(lines);
        return lines;
    }

    /** Returns what needs attention: files that enable nothing, and licences that end soon and have no successor. */
    List<String> warnings(LocalDate today) {
        List<String> lines = new ArrayList<>(problems);
        licences.forEach((source, terms) -> {
            if (terms.until().isBefore(today.plusDays(WARNING_DAYS + 1L)) && !isRenewed(terms, today)) {
                lines.add(line(source, terms, today));
            }
        });
        return lines;
    }

    private boolean isRenewed(Terms ending, LocalDate today) {
        LocalDate needed =
                ending.until().isBefore(today) ? today : ending.until().plusDays(1);
        return ending.features().stream()
                .allMatch(feature -> licences.values().stream()
                        .anyMatch(next -> next.covers(feature) && next.standing(needed) == Terms.Standing.VALID));
    }

    private static String line(String source, Terms terms, LocalDate today) {
        return source + ": " + terms.describe(today) + "; serial " + terms.serial() + "; "
                + String.join(", ", terms.features())
                + terms.limits().entrySet().stream().map(limit -> "; " + limit).collect(joining());
    }
}
