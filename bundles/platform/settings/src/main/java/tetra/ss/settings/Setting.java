package tetra.ss.settings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/** One key of a configuration type, and what it may be. A value is a list of texts, of one unless it is an array. */
final class Setting {
    private static final Pattern WHOLE = Pattern.compile("[+-]?[0-9]{1,30}");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?[0-9]{1,30}(\\.[0-9]{1,30})?");
    /** Declarative Services reads these as they are meant, so running systems may have them. */
    private static final Pattern ALSO_FALSE = Pattern.compile("(?i)no|off|0");

    private static final int MAX_SHOWN_ITEMS = 4;
    private static final int MAX_SHOWN_CHARACTERS = 200;

    private final Method method;
    private final Class<?> item;
    private final Map<String, List<String>> definition;

    private Setting(Method method, Map<String, List<String>> definition) {
        this.method = method;
        this.definition = definition;
        Class<?> type = method.getReturnType();
        item = type.isArray() ? type.getComponentType() : type;
        if (method.getDefaultValue() == null || !(isNumber() || isFreeText() || !words().isEmpty())) {
            throw new IllegalArgumentException(
                    method + " needs a default, and to be a boolean, int, long, double, String or enum");
        }
    }

    static List<Setting> allOf(Class<?> type) {
        Map<String, Map<String, List<String>>> definitions = AttributeDefinitions.of(type);
        return Stream.of(type.getDeclaredMethods())
                .filter(method -> !method.isSynthetic())
                .sorted(Comparator.comparing(Method::getName))
                .map(method -> new Setting(method, definitions.getOrDefault(method.getName(), Map.of())))
                .toList();
    }

    /** Takes whatever Configuration Admin may hold: a text, a number, a boolean, or an array or collection of them. */
    static List<String> textsOf(Object value) {
        if (value instanceof Collection<?> many) {
            return many.stream().map(String::valueOf).toList();
        }
        if (value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .mapToObj(at -> String.valueOf(Array.get(value, at)))
                    .toList();
        }
        return List.of(value instanceof Enum<?> constant ? constant.name() : value.toString());
    }

    static String quote(List<String> texts) {
        String shown = texts.stream()
                .limit(MAX_SHOWN_ITEMS)
                .map(text -> text.length() > MAX_SHOWN_CHARACTERS ? Printable.excerpt(text) : Printable.quote(text))
                .collect(joining(", "));
        return texts.isEmpty() ? "empty" : shown + (texts.size() > MAX_SHOWN_ITEMS ? ", ..." : "");
    }

    /** Declarative Services' rule (OSGi Compendium, 112.8.2.1): {@code _} is a dot, and {@code $_$} a hyphen. */
    static String keyOf(Method method) {
        return Pattern.compile("\\$_\\$|\\$\\$|__|[$_]")
                .matcher(method.getName())
                .replaceAll(found -> switch (found.group()) {
                    case "$_$" -> "-";
                    case "$$" -> "\\$";
                    case "__" -> "_";
                    case "_" -> ".";
                    default -> "";
                });
    }

    String key() {
        return keyOf(method);
    }

    Object valueIn(Object config) {
        try {
            return method.invoke(config);
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(method + " cannot be called", e);
        }
    }

    List<String> byDefault() {
        return textsOf(requireNonNull(method.getDefaultValue()));
    }

    Optional<List<String>> safeValue() {
        return Optional.ofNullable(method.getAnnotation(SafeValue.class)).map(safe -> List.of(safe.value()));
    }

    boolean isReadAtStart() {
        return method.isAnnotationPresent(ReadAtStart.class);
    }

    boolean isSecret() {
        return element("type").equals(Optional.of("PASSWORD"));
    }

    boolean isFreeText() {
        return item == String.class && words().isEmpty();
    }

    boolean isArray() {
        return method.getReturnType().isArray();
    }

    /** Returns what the method returns; throws {@link IllegalArgumentException} with what the value must be. */
    Object parse(List<String> texts) {
        if (!isArray()) {
            if (texts.size() != 1) {
                throw new IllegalArgumentException("one value");
            }
            return parse(texts.get(0));
        }
        Object values = Array.newInstance(item, texts.size());
        for (int at = 0; at < texts.size(); at++) {
            Array.set(values, at, parse(texts.get(at)));
        }
        return values;
    }

    private Object parse(String text) {
        if (isFreeText()) {
            return text;
        }
        if (isNumber()) {
            return number(text.strip());
        }
        if (item == boolean.class && ALSO_FALSE.matcher(text.strip()).matches()) {
            return false;
        }
        List<?> words = words();
        return words.stream()
                .filter(word -> textsOf(word).get(0).equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(String.join(
                        " or ", words.stream().map(word -> textsOf(word).get(0)).toList())));
    }

    private Object number(String text) {
        boolean whole = item != double.class;
        long limit = item == int.class ? Integer.MAX_VALUE : Long.MAX_VALUE;
        BigDecimal min = element("min").map(BigDecimal::new).orElse(BigDecimal.valueOf(-limit - 1));
        BigDecimal max = element("max").map(BigDecimal::new).orElse(BigDecimal.valueOf(limit));
        BigDecimal value = (whole ? WHOLE : DECIMAL).matcher(text).matches() ? new BigDecimal(text) : null;
        if (value == null || value.compareTo(min) < 0 || value.compareTo(max) > 0) {
            throw new IllegalArgumentException((whole ? "a whole number" : "a number") + " from " + min + " to " + max);
        }
        if (item == int.class) {
            return value.intValueExact();
        }
        return whole ? (Object) value.longValueExact() : (Object) value.doubleValue();
    }

    private boolean isNumber() {
        return item == int.class || item == long.class || item == double.class;
    }

    private List<?> words() {
        if (item == boolean.class) {
            return List.of(true, false);
        }
        if (item.isEnum()) {
            return List.of(item.getEnumConstants());
        }
        return item == String.class ? definition.getOrDefault("options", List.of()) : List.of();
    }

    private Optional<String> element(String name) {
        return definition.getOrDefault(name, List.of()).stream().findFirst();
    }
}
