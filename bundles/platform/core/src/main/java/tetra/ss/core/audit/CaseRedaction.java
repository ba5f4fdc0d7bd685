package tetra.ss.core.audit;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;

/**
 * Takes other targets out of a case's records. A detail is free text from any service, so only the numbers that are
 * known to name nobody stay.
 */
final class CaseRedaction {
    private static final String WITHHELD = "(withheld)";
    private static final Pattern THROUGH = Pattern.compile(" through (\\d[\\d-]*)");
    private static final Pattern PARTS =
            Pattern.compile("(?<grant>(?:^|(?<=, ))grant \\d+)(?<reference> \\(ref \"[^\"]*\"\\))?"
                    + "|(?<harmless>^(?:session \\d+(?:, call \\d+)?|(?:told of )?call \\d+)|, lasted [\\d.]+ s"
                    + "|\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z|; by [a-z]+:\\S+$)"
                    + "|(?:\".*\"|\".*?(?=; by [a-z]+:\\S+$|$))"
                    + "|\\d(?:[\\d.-]*\\d)?");

    private final CaseScope scope;
    private final Mni home;

    CaseRedaction(CaseScope scope, Mni home) {
        this.scope = scope;
        this.home = home;
    }

    String target(AuditEvent event) {
        List<IdentityRange> own = scope.ownPartsOf(event.target());
        if (scope.isPeriod() || CaseScope.isOverAll(event) || own.equals(List.of(event.target()))) {
            return event.target().toString();
        }
        return own.isEmpty()
                ? WITHHELD
                : own.stream().map(IdentityRange::toString).collect(joining(", ")) + " and others";
    }

    String detail(AuditEvent event) {
        if (scope.isPeriod() || CaseScope.isAboutTheTrail(event)) {
            return event.detail();
        }
        // Another target's warrant may be named after them.
        Matcher through = THROUGH.matcher(event.detail());
        boolean ownWarrant = through.find()
                ? isOwn(through.group(1))
                : !scope.ownPartsOf(event.target()).isEmpty();
        Matcher part = PARTS.matcher(event.detail());
        StringBuilder detail = new StringBuilder();
        while (part.find()) {
            part.appendReplacement(detail, Matcher.quoteReplacement(shown(part, event, ownWarrant)));
        }
        return part.appendTail(detail).toString();
    }

    private String shown(Matcher part, AuditEvent event, boolean ownWarrant) {
        if (part.group("grant") != null) {
            return ownWarrant ? part.group() : part.group("grant");
        }
        String text = part.group();
        boolean inOtherField = text.equals(event.actor().toString())
                || text.equals(event.holder().toString());
        return part.group("harmless") != null || inOtherField || isOwn(text) ? text : WITHHELD;
    }

    private boolean isOwn(String text) {
        try {
            IdentityRange range = IdentityRange.parse(text, home);
            return scope.ownPartsOf(range).equals(List.of(range));
        } catch (IllegalArgumentException noIdentity) {
            return false;
        }
    }
}
