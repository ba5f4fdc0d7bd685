package tetra.ss.core.audit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.audit.Rollback;

/** Checks the seals of one chain, line by line, with the keys that this node has. */
final class SealCheck {
    enum Result {
        GOOD,
        /** The record before it is missing, or this node does not have the key. */
        UNCHECKED,
        BROKEN
    }

    private final List<AuditChain> keys;
    private final Map<Result, Long> counts = new TreeMap<>();
    private List<AuditChain> possible;
    private boolean keyIsKnown;
    private long previous;
    private String previousSeal = AuditHead.EMPTY.seal();
    private long missing;

    SealCheck(List<AuditChain> keys) {
        this.keys = keys;
        possible = keys;
    }

    static Optional<AuditRecord> parse(String line) {
        try {
            return Optional.of(AuditRecord.parse(line));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static String sealOf(String line) {
        return line.substring(line.lastIndexOf('\t') + 1);
    }

    Result accept(long number, String line, Optional<AuditRecord> record) {
        Optional<String> sealedOn = Optional.of(previousSeal);
        if (number != previous + 1) {
            missing += number - previous - 1;
            sealedOn = record.flatMap(found -> Rollback.lostUpTo(found.event())).map(AuditHead::seal);
            possible = keys;
            keyIsKnown = false;
        }
        Optional<AuditChain> sealer = sealedOn.flatMap(
                seal -> possible.stream().filter(key -> key.seals(seal, line)).findAny());
        Result result =
                sealer.isPresent() ? Result.GOOD : keyIsKnown || record.isEmpty() ? Result.BROKEN : Result.UNCHECKED;
        if (sealer.isPresent()) {
            possible = record.flatMap(found -> KeyChange.nextKey(found.event()))
                    .map(next -> keys.stream()
                            .filter(key -> key.fingerprint().equals(next))
                            .toList())
                    .orElse(List.of(sealer.get()));
            keyIsKnown = !possible.isEmpty();
            possible = keyIsKnown ? possible : keys;
        }
        previous = number;
        previousSeal = sealOf(line);
        counts.merge(result, 1L, Long::sum);
        return result;
    }

    String summary() {
        long good = counts.getOrDefault(Result.GOOD, 0L);
        return good == previous
                ? "all " + good + " records are there, and their seals are good"
                : "NOT ALL GOOD: " + good + " good seals, " + counts.getOrDefault(Result.BROKEN, 0L) + " broken, "
                        + counts.getOrDefault(Result.UNCHECKED, 0L) + " that this node cannot check, and " + missing
                        + " records missing";
    }
}
