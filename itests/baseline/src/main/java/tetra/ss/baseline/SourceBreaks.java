package tetra.ss.baseline;

import static java.util.stream.Collectors.toCollection;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the breaks that bnd lets through: a changed generic type, checked exception, varargs or constant,
 * a newly sealed type, and a new abstract method on a {@code @ProviderType}, which vendors implement in their tests.
 */
final class SourceBreaks {
    private SourceBreaks() {}

    static List<String> of(String name, ClassLoader before, ClassLoader after) throws ClassNotFoundException {
        Class<?> old = before.loadClass(name);
        // bnd reports a class that is gone.
        if (!isVisible(old) || after.getResource(name.replace('.', '/') + ".class") == null) {
            return List.of();
        }
        Class<?> now = after.loadClass(name);
        List<String> breaks = new ArrayList<>();
        Set<String> lost = declarations(old);
        lost.removeAll(declarations(now));
        lost.forEach(declaration -> breaks.add(name + " no longer has: " + declaration));
        if (!old.isSealed() && !old.isEnum()) {
            Set<String> added = abstractMethods(now);
            added.removeAll(abstractMethods(old));
            added.forEach(method -> breaks.add(name + " has a new abstract method; make it default: " + method));
            if (now.isSealed()) {
                breaks.add(name + " has become sealed");
            }
        }
        return breaks;
    }

    private static Set<String> declarations(Class<?> type) {
        Set<String> found = new TreeSet<>();
        found.add("type parameters " + typeParameters(type.getTypeParameters()));
        members(type).map(SourceBreaks::signature).forEach(found::add);
        addSupertypes(type, found);
        return found;
    }

    private static void addSupertypes(Class<?> type, Set<String> found) {
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .forEach(parent -> found.add("supertype " + parent.getTypeName()));
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .forEach(parent -> addSupertypes(parent, found));
    }

    private static Set<String> abstractMethods(Class<?> type) {
        return members(type)
                .filter(member -> Modifier.isAbstract(member.getModifiers()))
                .map(SourceBreaks::signature)
                .collect(toCollection(TreeSet::new));
    }

    private static Stream<Member> members(Class<?> type) {
        return Stream.<Member[]>of(
                        type.getMethods(),
                        type.getFields(),
                        type.getDeclaredMethods(),
                        type.getDeclaredFields(),
                        type.getDeclaredConstructors())
                .flatMap(Stream::of)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> member.getDeclaringClass() != Object.class);
    }

    /** Leaves out the declaring class, since a member may move to a supertype. */
    private static String signature(Member member) {
        if (member instanceof Field field) {
            return field.getGenericType().getTypeName() + " " + field.getName() + constantValue(field);
        }
        Executable code = (Executable) member;
        String result =
                code instanceof Method method ? method.getGenericReturnType().getTypeName() : "new";
        List<String> checked = Stream.of(code.getExceptionTypes())
                .filter(thrown ->
                        !RuntimeException.class.isAssignableFrom(thrown) && !Error.class.isAssignableFrom(thrown))
                .map(Class::getName)
                .sorted()
                .toList();
        return (code.getTypeParameters().length == 0 ? "" : typeParameters(code.getTypeParameters()) + " ")
                + result + " " + code.getName()
                + "(" + names(code.getGenericParameterTypes()) + (code.isVarArgs() ? "...)" : ")")
                + (checked.isEmpty() ? "" : " throws " + String.join(", ", checked));
    }

    /** The compiler copies a constant into the programs that use it. */
    private static String constantValue(Field field) {
        int constant = Modifier.PUBLIC | Modifier.STATIC | Modifier.FINAL;
        if ((field.getModifiers() & constant) != constant
                || !(field.getType().isPrimitive() || field.getType() == String.class)) {
            return "";
        }
        try {
            field.setAccessible(true);
            return " = " + field.get(null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        List<String> bounded = Stream.of(variables)
                .map(variable -> variable.getName() + " extends " + names(variable.getBounds()))
                .toList();
        return "<" + String.join(", ", bounded) + ">";
    }

    private static String names(Type[] types) {
        return String.join(", ", Stream.of(types).map(Type::getTypeName).toList());
    }

    private static boolean isVisible(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
