package tetra.ss.core.monitor;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.bits.Field;

/** Tells a refusal from a success, by the words that the services' tables share. */
final class PduRefusals {
    private static final Pattern REFUSING_PDU =
            Pattern.compile(" (\\S+ FAILURE|(ACTION )?NOT SUPPORTED|ISI PROBLEM|REJECT(ED)?|CALL BARRED)$");
    private static final Pattern CAUSE = Pattern.compile("(failure|reject)_cause");
    private static final Pattern RESULT = Pattern.compile("(.*_)?result|answer");
    private static final Pattern SUCCESS_FLAG = Pattern.compile("result|accepted|success");

    /** The last two answer an interrogation. */
    private static final Pattern SUCCESS =
            Pattern.compile("ACCEPT.*|SUCCESS|DONE|.*_FOLLOW|(NOT_)?INVOKED|NOT_DEFINED");

    private PduRefusals() {}

    /** Returns the reason if a PDU with this name and these number fields refuses something. */
    static Optional<String> reasonIn(String name, List<Field> numbers) {
        Matcher named = REFUSING_PDU.matcher(name);
        Optional<String> byName =
                named.find() ? Optional.of(named.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
        if (byName.isEmpty() && numbers.stream().noneMatch(PduRefusals::refuses)) {
            return Optional.empty();
        }
        return numbers.stream()
                .filter(field -> field.name().endsWith("cause") || isFailedResult(field))
                .map(field -> field.words().isEmpty() ? "cause " + field.number() : field.words())
                .findFirst()
                .or(() -> byName)
                .or(() -> Optional.of("rejected"));
    }

    private static boolean refuses(Field field) {
        boolean flag = field.bits().length() == 1 && constantOf(field).isEmpty();
        return CAUSE.matcher(field.name()).matches()
                || isFailedResult(field)
                || (flag && SUCCESS_FLAG.matcher(field.name()).matches() && field.number() == 0);
    }

    private static boolean isFailedResult(Field field) {
        return RESULT.matcher(field.name()).matches()
                && constantOf(field).filter(SUCCESS.asMatchPredicate().negate()).isPresent();
    }

    private static Optional<String> constantOf(Field field) {
        return field.meaning().map(meaning -> meaning instanceof Enum<?> constant ? constant.name() : null);
    }
}
