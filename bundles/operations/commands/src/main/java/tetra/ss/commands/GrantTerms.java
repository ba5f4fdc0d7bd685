package tetra.ss.commands;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.request.Times;
import tetra.ss.codec.text.Printable;

/** What follows the target in {@code ss:grant}. */
record GrantTerms(Optional<Instant> until, String reference) {
    static GrantTerms parse(List<String> words, Instant now) {
        Map<String, String> values = KeywordArguments.parse(words, Set.of("from", "until", "ref"));
        String plain = values.get(KeywordArguments.FIRST);
        String from = values.get("from");
        String until = values.get("until");
        if (plain != null && (from != null || until != null)) {
            throw new IllegalArgumentException(Printable.excerpt(plain) + " does not go with from or until");
        }
        if (from != null && until == null) {
            throw new IllegalArgumentException("from needs until");
        }
        if (from != null && Times.moment(from).isAfter(now)) {
            throw new IllegalArgumentException(
                    "a grant holds from when it is given, so give this one at " + Times.moment(from) + " or later");
        }
        Optional<Instant> end = Optional.ofNullable(plain == null ? until : plain)
                .map(text -> from == null ? end(text, now) : Times.endOfPeriod(text));
        if (values.containsKey("ref") && values.get("ref").isBlank()) {
            throw new IllegalArgumentException("ref needs a value");
        }
        return new GrantTerms(end, GrantReference.check(values.getOrDefault("ref", "")));
    }

    private static Instant end(String text, Instant now) {
        try {
            return Times.endOfGrant(text, now);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + ", or a length such as 8h or 30d", e);
        }
    }
}
