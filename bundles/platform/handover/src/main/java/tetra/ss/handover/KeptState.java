package tetra.ss.handover;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * What outlives this bundle and the contracts' classes: as lists, text and arrays of the JDK alone.
 *
 * @param unended listening that the switch has yet to end
 */
record KeptState(CoreState state, List<CoreState.OpenListening> unended) {
    private static final String FORMAT = "1";

    List<?> toPlainData() {
        CoreState.Terms terms = state.terms();
        return List.of(
                FORMAT,
                state.parts(),
                state.listening().stream().map(KeptState::write).toList(),
                state.unwritten().stream().map(KeptState::write).toList(),
                unended.stream().map(KeptState::write).toList(),
                terms.waitMillis(),
                terms.switchReportsCalls(),
                terms.auditKeyFile(),
                terms.auditHead().toString());
    }

    /** Throws {@link IllegalArgumentException} for a format that this release does not know. */
    static KeptState of(List<?> data) {
        Iterator<?> in = data.iterator();
        if (!FORMAT.equals(in.next())) {
            throw new IllegalArgumentException("it has format " + data.get(0) + "; this release reads " + FORMAT);
        }
        Map<String, byte[]> parts = new HashMap<>();
        ((Map<?, ?>) in.next()).forEach((name, bytes) -> parts.put((String) name, (byte[]) bytes));
        List<CoreState.OpenListening> listening = each(in.next(), KeptState::readListening);
        List<CoreState.Note> unwritten = each(in.next(), KeptState::readNote);
        List<CoreState.OpenListening> unended = each(in.next(), KeptState::readListening);
        CoreState.Terms terms = new CoreState.Terms(
                (Integer) in.next(), (Boolean) in.next(), (String) in.next(), AuditHead.parse((String) in.next()));
        return new KeptState(new CoreState(parts, listening, unwritten, terms), unended);
    }

    private static List<?> write(CoreState.OpenListening open) {
        List<?> ends = open.ends().stream().map(KeptState::write).toList();
        return open.session()
                .<List<?>>map(session -> List.of(
                        ends,
                        session.role().name(),
                        session.access().asker().identity().packed(),
                        session.access().permission().name(),
                        session.access().listener().packed(),
                        session.access().target().packed(),
                        session.call()))
                .orElse(List.of(ends));
    }

    private static CoreState.OpenListening readListening(Object data) {
        Iterator<?> in = ((List<?>) data).iterator();
        List<CoreState.Note> ends = each(in.next(), KeptState::readNote);
        if (!in.hasNext()) {
            return new CoreState.OpenListening(Optional.empty(), ends);
        }
        Session.Role role = Session.Role.valueOf((String) in.next());
        Access access = new Access(
                Requester.trusted(Tsi.unpack((Long) in.next())),
                new Permission((String) in.next()),
                Tsi.unpack((Long) in.next()),
                Tsi.unpack((Long) in.next()));
        return new CoreState.OpenListening(Optional.of(new Session(role, access, (Long) in.next())), ends);
    }

    /** As a line of the trail, with the head that shows it to be written in the place of its own. */
    private static String write(CoreState.Note note) {
        AuditHead head = note.writtenUpTo().orElse(AuditHead.EMPTY);
        return new AuditRecord(head.number(), note.time(), note.event(), head.seal()).line();
    }

    private static CoreState.Note readNote(Object line) {
        AuditRecord record = AuditRecord.parse((String) line);
        return new CoreState.Note(
                record.time(), record.event(), Optional.of(AuditHead.of(record)).filter(head -> head.number() > 0));
    }

    private static <T> List<T> each(Object list, Function<Object, T> read) {
        return ((List<?>) list).stream().map(read).toList();
    }
}
