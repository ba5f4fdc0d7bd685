package tetra.ss.core.grant;

import java.time.temporal.ChronoUnit;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/**
 * What one commit does to the grants. Its records and rows are views, so that a large one is worked out where it is
 * sealed, and not on core's thread.
 *
 * @param remark ends the record of each grant that is given or revoked
 * @param references those of the grants that are given; empty if none has one
 * @param signer adds the person who acts to each record
 * @param expired are removed to make room
 * @param others changes to other tables, whose services are told of them
 */
record GrantChange(
        Tsi by,
        String remark,
        UnaryOperator<AuditEvent> signer,
        List<Grant> give,
        List<String> references,
        List<Grant> revoke,
        List<Grant> expired,
        List<AuditEvent> otherEvents,
        List<Change> others) {
    private static final int MAX_DETAIL = 200;
    private static final int MAX_INDEXED_ON_CORE_THREAD = 16;

    static GrantChange revoking(Tsi by, UnaryOperator<AuditEvent> signer, String remark, List<Grant> grants) {
        return new GrantChange(by, remark, signer, List.of(), List.of(), grants, List.of(), List.of(), List.of());
    }

    static Grant numbered(long id, Grant grant) {
        return new Grant(
                id,
                grant.holder(),
                grant.permission(),
                grant.over(),
                grant.until().map(end -> end.truncatedTo(ChronoUnit.SECONDS)));
    }

    /** Tells whether the store's followers are told of it, which keeps the work of it off core's thread. */
    boolean isAnnounced() {
        return !others.isEmpty()
                || give.size() + revoke.size() + expired.size() > MAX_INDEXED_ON_CORE_THREAD
                || give.stream().anyMatch(GrantGaps::mayTakeLong);
    }

    List<Grant> given(long firstId) {
        return view(give.size(), at -> numbered(firstId + at, give.get(at)));
    }

    LongStream ids(long firstId) {
        return joined(given(firstId), joined(revoke, expired)).stream().mapToLong(Grant::id);
    }

    List<AuditEvent> events(long firstId, GrantReferences stored) {
        List<Grant> given = given(firstId);
        String ranOut = " had run out, and is removed to make room";
        List<AuditEvent> removals = joined(
                view(
                        expired.size(),
                        at -> event(
                                AuditEvent.Kind.DONE,
                                expired.get(at),
                                stored.of(expired.get(at).id()),
                                ranOut)),
                view(
                        revoke.size(),
                        at -> event(
                                AuditEvent.Kind.REVOKED,
                                revoke.get(at),
                                stored.of(revoke.get(at).id()),
                                remark)));
        List<AuditEvent> additions = view(
                given.size(),
                at -> event(
                        AuditEvent.Kind.GRANTED,
                        given.get(at),
                        references.isEmpty() ? "" : references.get(at),
                        remark));
        List<AuditEvent> all = joined(otherEvents, joined(removals, additions));
        return view(all.size(), at -> signer.apply(all.get(at)));
    }

    List<Change> rows(Table table, GrantReferences stored, GrantGaps gaps, long firstId, List<Change> claim) {
        List<Grant> given = given(firstId);
        List<Grant> gone = joined(revoke, expired);
        // A restore brings the watches that its grants are meant for.
        List<Change> last = others.isEmpty() ? view(given.size(), at -> gaps.changeFor(given.get(at))) : others;
        List<Change> referenceRows = joined(
                view(
                        stored.isInUse() ? gone.size() : 0,
                        at -> stored.set(gone.get(at).id(), "")),
                view(references.size(), at -> stored.set(firstId + at, references.get(at))));
        return joined(
                joined(
                        joined(claim, referenceRows),
                        view(gone.size(), at -> table.remove(gone.get(at).id()))),
                joined(view(given.size(), at -> table.put(firstId + at, GrantFormat.write(given.get(at)))), last));
    }

    private AuditEvent event(AuditEvent.Kind kind, Grant grant, String reference, String ending) {
        String detail = GrantReference.label(grant.id(), reference)
                + grant.until().map(end -> " until " + end).orElse("")
                + ending;
        return new AuditEvent(
                kind,
                grant.permission(),
                by,
                grant.holder(),
                grant.over(),
                detail.substring(0, Math.min(detail.length(), MAX_DETAIL)));
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        int split = first.size();
        return view(split + second.size(), at -> at < split ? first.get(at) : second.get(at - split));
    }

    private static <T> List<T> view(int size, IntFunction<T> element) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return element.apply(Objects.checkIndex(index, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }
}
