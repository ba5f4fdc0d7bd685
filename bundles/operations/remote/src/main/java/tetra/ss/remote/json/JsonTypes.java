package tetra.ss.remote.json;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.MnemonicName;

/**
 * Finds the JSON form of one service's types. It is dropped with that version of the service, so that no cache keeps
 * its classes. Use it on one thread. A type that has no such form is an {@link IllegalArgumentException}.
 */
public final class JsonTypes {
    private final String prefix;
    private final Map<Type, JsonType> known = new HashMap<>();

    /** @param owner the service whose name begins the names of its schemas; empty for the platform */
    public JsonTypes(String owner, Supplier<Mni> home) {
        prefix = Json.camelCase(owner);
        known.put(String.class, PlainType.text(String.class, Json.schema("string"), text -> text, text -> text));
        known.put(Boolean.class, PlainType.bool());
        known.put(boolean.class, new MappedType(PlainType.bool(), Optional.of(false), value -> value, Optional::of));
        List.of(int.class, Integer.class).forEach(type -> known.put(type, PlainType.int32()));
        List.of(long.class, Long.class).forEach(type -> known.put(type, PlainType.int64()));
        List.of(double.class, Double.class).forEach(type -> known.put(type, PlainType.real()));
        known.put(
                OptionalInt.class,
                new MappedType(
                        PlainType.int32(),
                        Optional.of(OptionalInt.empty()),
                        value -> OptionalInt.of((Integer) value),
                        value -> ((OptionalInt) value).stream().boxed().findAny()));
        known.put(
                OptionalLong.class,
                new MappedType(
                        PlainType.int64(),
                        Optional.of(OptionalLong.empty()),
                        value -> OptionalLong.of((Long) value),
                        value -> ((OptionalLong) value).stream().boxed().findAny()));
        ContractTypes.addTo(known, home);
    }

    /** Tells whether a type lists the failures among a sealed result's alternatives. */
    public static boolean isFailure(Class<?> type) {
        return type.isEnum() && type.getSimpleName().equals("Failure");
    }

    public JsonType of(Type type) {
        JsonType found = known.get(type);
        if (found == null) {
            found = type instanceof ParameterizedType generic ? container(generic) : plain(type);
            known.put(type, found);
        }
        return found;
    }

    /** Returns the form of a result that is no failure. A single alternative needs no choice around it. */
    public JsonType ofSuccess(Class<?> result) {
        if (result.isEnum() || !result.isSealed()) {
            return of(result);
        }
        List<Class<?>> successes =
                alternatives(result).filter(type -> !isFailure(type)).toList();
        return successes.size() == 1 ? of(successes.get(0)) : choice(result, successes);
    }

    private JsonType plain(Type any) {
        if (!(any instanceof Class<?> type)) {
            throw unsupported(any);
        }
        if (type.isEnum()) {
            return PlainType.constants(type, nameOf(type));
        }
        if (type.isRecord()) {
            RecordType record = new RecordType(type, nameOf(type));
            known.put(type, record);
            try {
                record.resolve(this);
            } catch (IllegalArgumentException e) {
                known.remove(type);
                throw e;
            }
            return record;
        }
        return type.isSealed()
                ? choice(type, alternatives(type).toList())
                : ContractTypes.view(type, this).orElseThrow(() -> unsupported(type));
    }

    private JsonType container(ParameterizedType type) {
        Type raw = type.getRawType();
        Type held = type.getActualTypeArguments()[0];
        JsonType first = of(held);
        if (raw == Optional.class) {
            return new MappedType(first, Optional.of(Optional.empty()), Optional::of, value -> (Optional<?>) value);
        }
        if ((raw == Map.class || raw == SortedMap.class) && first.isPlain()) {
            return new MapType(
                    first, of(type.getActualTypeArguments()[1]), raw == Map.class ? LinkedHashMap::new : TreeMap::new);
        }
        Map<Type, Function<List<Object>, Object>> collections =
                Map.of(List.class, List::copyOf, Set.class, Set::copyOf, SortedSet.class, TreeSet::new);
        if (!collections.containsKey(raw)) {
            throw unsupported(type);
        }
        return new ArrayType(first, held != String.class && held != MnemonicName.class, collections.get(raw));
    }

    private JsonType choice(Class<?> type, List<Class<?>> alternatives) {
        Map<Class<?>, JsonType> forms = new LinkedHashMap<>();
        alternatives.forEach(alternative -> forms.put(alternative, of(alternative)));
        return new ChoiceType(nameOf(type), forms);
    }

    private static Stream<Class<?>> alternatives(Class<?> type) {
        return type.isSealed() && !type.isEnum()
                ? Stream.of(type.getPermittedSubclasses())
                        .flatMap(JsonTypes::alternatives)
                        .sorted(Comparator.comparing(Class::getSimpleName))
                : Stream.of(type);
    }

    /** The contracts' types are the same in every service, and so have no prefix. */
    private String nameOf(Class<?> type) {
        boolean shared = type.getName().matches("tetra\\.ss\\.(api|codec|remote\\.json)\\..*");
        // Many enums are called Kind or State.
        Class<?> outer = type.isEnum() ? type.getEnclosingClass() : null;
        String name = (outer == null ? "" : outer.getSimpleName()) + type.getSimpleName();
        return shared || name.matches(prefix + "[A-Z].*") ? name : prefix + name;
    }

    private static IllegalArgumentException unsupported(Type type) {
        return new IllegalArgumentException(type.getTypeName() + " has no JSON form");
    }
}
