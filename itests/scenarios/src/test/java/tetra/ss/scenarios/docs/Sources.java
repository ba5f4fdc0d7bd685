package tetra.ss.scenarios.docs;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * The bundles' Java sources, parsed on demand. The annotations of Metatype and Declarative Services do not exist at run
 * time, and most bundles are not on this module's class path.
 */
final class Sources {
    private final Map<Path, String> texts = new TreeMap<>();
    private final Map<Path, CompilationUnitTree> parsed = new HashMap<>();

    Sources(Path bundles) throws IOException {
        read(bundles);
    }

    /** Returns the files that contain a text, in order of their paths. */
    List<Path> containing(String text) {
        return texts.keySet().stream()
                .filter(file -> texts.getOrDefault(file, "").contains(text))
                .toList();
    }

    /** Returns a file's syntax nodes of one kind, in the order of the source. */
    <T extends Tree> List<T> nodes(Path file, Class<T> kind) {
        List<T> found = new ArrayList<>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree node, Void unused) {
                if (kind.isInstance(node)) {
                    found.add(kind.cast(node));
                }
                return super.scan(node, null);
            }
        }.scan(parsed.computeIfAbsent(file, Sources::parse), null);
        return found;
    }

    /** Returns a constant as text. A plus joins texts, and a wrapper such as a permission stands for its argument. */
    String valueOf(Path file, Tree constant) {
        if (constant instanceof LiteralTree literal) {
            return String.valueOf(literal.getValue());
        } else if (constant instanceof BinaryTree sum && sum.getKind() == Tree.Kind.PLUS) {
            return valueOf(file, sum.getLeftOperand()) + valueOf(file, sum.getRightOperand());
        } else if (constant instanceof NewArrayTree array) {
            return array.getInitializers().stream().map(it -> valueOf(file, it)).collect(joining(", "));
        } else if (constant instanceof NewClassTree made && made.getArguments().size() == 1) {
            return valueOf(file, made.getArguments().get(0));
        } else if (constant instanceof IdentifierTree name) {
            return field(file, name.getName().toString());
        } else if (constant instanceof MemberSelectTree name) {
            return field(
                    fileOf(name.getExpression().toString(), file),
                    name.getIdentifier().toString());
        }
        throw new AssertionError(file + ": the references need a plain constant in place of " + constant);
    }

    /** Returns the source of a class that another file names: the one that it imports, or else its neighbour. */
    Path fileOf(String type, Path user) {
        return parsed.computeIfAbsent(user, Sources::parse).getImports().stream()
                .map(line -> line.getQualifiedIdentifier().toString())
                .filter(name -> name.endsWith("." + type))
                .flatMap(name ->
                        texts.keySet().stream().filter(file -> file.endsWith(name.replace('.', '/') + ".java")))
                .findFirst()
                .orElse(user.resolveSibling(type + ".java"));
    }

    private String field(Path file, String name) {
        return nodes(file, VariableTree.class).stream()
                .filter(field -> field.getName().contentEquals(name) && field.getInitializer() != null)
                .findFirst()
                .map(field -> valueOf(file, field.getInitializer()))
                .orElseThrow(() -> new AssertionError(file + " declares no constant " + name));
    }

    private void read(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                if (entry.toString().endsWith(".java")) {
                    texts.put(entry, Files.readString(entry));
                } else if (Files.isDirectory(entry)
                        && Stream.of("target", "node_modules", "src/test").noneMatch(entry::endsWith)) {
                    read(entry);
                }
            }
        }
    }

    private static CompilationUnitTree parse(Path file) {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(file));
            return task.parse().iterator().next();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
