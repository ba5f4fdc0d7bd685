package tetra.ss.cf;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.Scope;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.CsvForm;
import tetra.ss.kit.state.StoredTable;

/** A party's forwardings as one row, with a column for each condition. A row replaces them all. */
final class ForwardingRows extends CsvForm<Rules> {
    private static final String AFTER = "after";
    private static final Pattern ITEM = Pattern.compile("(?:(speech|data|short-data)=)?([^/]+)(?:/(.+))?");

    private final Management management;
    private final Mni network;

    ForwardingRows(Management management, StoredTable<Rules> table, Mni network) {
        super(
                "forwardings",
                "the forwarding",
                table::parties,
                Stream.concat(Stream.of(Condition.values()).map(CfResults::word), Stream.of(AFTER))
                        .map(Column::optional)
                        .toArray(Column[]::new));
        this.management = management;
        this.network = network;
    }

    @Override
    protected Rules read(Row row) {
        Rules rules = Rules.NONE;
        int seconds = row.cell(AFTER).isEmpty() ? 0 : row.cell(AFTER).whole();
        if (Stream.of(Condition.values()).map(CfResults::word).noneMatch(row::has)) {
            throw new IllegalArgumentException("the row has no column unconditional, busy, no-reply or not-reachable");
        }
        for (Condition condition : Condition.values()) {
            for (String item : row.cell(CfResults.word(condition)).words()) {
                rules = with(rules, condition, item, seconds);
            }
        }
        if (!row.cell(AFTER).isEmpty() && rules.afterSeconds() < 1) {
            throw new IllegalArgumentException(
                    "after must be 1 to " + Forwarding.MAX_AFTER_SECONDS + " seconds, and needs no-reply");
        }
        return rules;
    }

    @Override
    protected List<Change> changes(Tsi party, Rules row) {
        return management.changing(party, stored -> new Rules(row.routes(), row.afterSeconds(), stored.authorized()));
    }

    @Override
    protected boolean deletes(Rules row) {
        return row.routes().isEmpty();
    }

    @Override
    protected Optional<List<String>> cells(Tsi party) {
        Rules rules = management.of(party);
        List<Forwarding> all = rules.profile().forwardings();
        Stream<String> targets = Stream.of(Condition.values())
                .map(condition -> all.stream()
                        .filter(each -> each.condition() == condition)
                        .flatMap(this::items)
                        .collect(Collectors.joining(" ")));
        String after = rules.afterSeconds() == 0 ? "" : Integer.toString(rules.afterSeconds());
        return all.isEmpty()
                ? Optional.empty()
                : Optional.of(Stream.concat(targets, Stream.of(after)).toList());
    }

    @Override
    protected String explain(Tsi party, Object failure) {
        return party + ": " + CfResults.explain((Result.Failure) failure);
    }

    private Rules with(Rules rules, Condition condition, String item, int seconds) {
        Matcher parts = ITEM.matcher(item);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    Printable.excerpt(item) + " is no forwarding: write [TRAFFIC=]TO[/DIGITS]");
        }
        Set<TrafficKind> traffic = CfResults.among(
                TrafficKind.values(), Stream.ofNullable(parts.group(1)).toList());
        Rules.Target target = new Rules.Target(
                Tsi.parse(parts.group(2), network),
                Optional.ofNullable(parts.group(3)).map(ExternalNumber::new));
        return rules.with(Kinds.of(new Scope(Set.of(condition), traffic)), target, seconds);
    }

    private Stream<String> items(Forwarding forwarding) {
        Tsi to = forwarding.to();
        String target = (to.mni().equals(network) ? Integer.toString(to.ssi()) : to.toString())
                + forwarding.number().map(digits -> "/" + digits).orElse("");
        return forwarding.traffic().equals(Kinds.OF_USERS.trafficUnder(forwarding.condition()))
                ? Stream.of(target)
                : forwarding.traffic().stream().sorted().map(traffic -> CfResults.word(traffic) + "=" + target);
    }
}
