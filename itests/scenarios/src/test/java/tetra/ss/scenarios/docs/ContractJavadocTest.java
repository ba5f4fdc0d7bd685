package tetra.ss.scenarios.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Requires the Javadoc of exported types to speak of threading, ordering and failure, and each interface to say who
 * implements it. A package may say once how its values fail. The one claim that is checked is that of a record to be
 * immutable.
 */
class ContractJavadocTest {
    private static final Pattern CONTRACT_SOURCE =
            Pattern.compile(".*/(contracts/[^/]+|services/[^/]+/api)/src/main/java/.*\\.java");
    private static final Pattern THREADING = Pattern.compile("(?i)immutable|thread");
    private static final Pattern ORDERING = Pattern.compile("(?i)\\border");
    private static final Pattern FAILURE = Pattern.compile("(?i)throw|fail|Exception");
    private static final Pattern CHECKS_ITS_VALUES = Pattern.compile("throw |[rR]equire(?!NonNull)");

    private static final Pattern MUTABLE = Pattern.compile("\\b(List|(Sorted)?(Set|Map)|Collection)<|\\[]");
    private static final Pattern ROLE = Pattern.compile("@(Provider|Consumer)Type");

    @TempDir
    Path folder;

    @Test
    void everyExportedTypeSaysHowItBehaves() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../../bundles"))) {
            List<Path> sources = files.filter(
                            file -> CONTRACT_SOURCE.matcher(file.toString()).matches())
                    .toList();
            assertThat(sources).hasSizeGreaterThan(200);
            assertThat(gapsIn(sources)).isEmpty();
        }
    }

    @Test
    void eachKindOfGapIsFound() throws IOException {
        Path source = Files.writeString(folder.resolve("Port.java"), """
                /** A port. */
                public interface Port {
                    void send();
                    enum Kind { ONE }
                    /** Immutable. */
                    record Size(int bits) { public Size { if (bits < 0) throw new IllegalArgumentException(); } }
                    /** Immutable. */
                    record Lists(List<Size> shared, List<Size> own) { public Lists { own = List.copyOf(own); } }
                }
                class Hidden {}
                """);
        assertThat(gapsIn(List.of(source)))
                .containsExactlyInAnyOrder(
                        "Port.java Port: threading",
                        "Port.java Port: ordering",
                        "Port.java Port: failure",
                        "Port.java Port: Javadoc on send",
                        "Port.java Port: @ProviderType or @ConsumerType",
                        "Port.java Lists: a copy of shared",
                        "Port.java Kind: Javadoc",
                        "Port.java Size: failure");
    }

    private static List<String> gapsIn(List<Path> sources) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<String> gaps = new ArrayList<>();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            JavacTask task = (JavacTask)
                    compiler.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
            for (CompilationUnitTree unit : task.parse()) {
                Path file = Path.of(unit.getSourceFile().getName());
                Path info = file.resolveSibling("package-info.java");
                boolean packageSaysHowValuesFail =
                        Files.exists(info) && Files.readString(info).contains("IllegalArgumentException");
                new Inspector(
                                Trees.instance(task),
                                packageSaysHowValuesFail,
                                gap -> gaps.add(file.getFileName() + " " + gap))
                        .scan(unit, false);
            }
        }
        return gaps;
    }

    /** Its parameter says whether the enclosing type is an interface, whose members are public. */
    private static final class Inspector extends TreePathScanner<Void, Boolean> {
        private final Trees trees;
        private final boolean packageSaysHowValuesFail;
        private final Consumer<String> gaps;

        Inspector(Trees trees, boolean packageSaysHowValuesFail, Consumer<String> gaps) {
            this.trees = trees;
            this.packageSaysHowValuesFail = packageSaysHowValuesFail;
            this.gaps = gaps;
        }

        @Override
        public Void visitMethod(MethodTree method, Boolean inInterface) {
            return null;
        }

        @Override
        public Void visitClass(ClassTree type, Boolean inInterface) {
            boolean exported = inInterface || type.getModifiers().getFlags().contains(Modifier.PUBLIC);
            if (!exported || type.getSimpleName().isEmpty()) {
                return null;
            }
            String doc = trees.getDocComment(getCurrentPath());
            if (doc == null) {
                gaps.accept(type.getSimpleName() + ": Javadoc");
            } else if (type.getKind() != Tree.Kind.ENUM && type.getKind() != Tree.Kind.ANNOTATION_TYPE) {
                Stream.concat(lacking(type, doc).stream(), uncopied(type, doc))
                        .forEach(topic -> gaps.accept(type.getSimpleName() + ": " + topic));
            }
            return super.visitClass(type, type.getKind() == Tree.Kind.INTERFACE);
        }

        private List<String> lacking(ClassTree type, String doc) {
            List<MethodTree> methods = type.getMembers().stream()
                    .filter(MethodTree.class::isInstance)
                    .map(MethodTree.class::cast)
                    .toList();
            // A sealed interface is a value, like the records that it permits.
            boolean behaves = type.getKind() == Tree.Kind.INTERFACE
                    && !type.getModifiers().getFlags().contains(Modifier.SEALED);
            List<String> topics = new ArrayList<>();
            if (behaves && !ROLE.matcher(type.getModifiers().toString()).find()) {
                topics.add("@ProviderType or @ConsumerType");
            }
            if (!THREADING.matcher(doc).find()
                    && !type.getSimpleName().toString().endsWith("Exception")) {
                topics.add("threading");
            }
            if (behaves
                    && methods.stream().anyMatch(Inspector::hasEffects)
                    && !ORDERING.matcher(doc).find()) {
                topics.add("ordering");
            }
            if ((behaves || (!packageSaysHowValuesFail && methods.stream().anyMatch(Inspector::refusesValues)))
                    && !FAILURE.matcher(doc).find()) {
                topics.add("failure");
            }
            methods.stream()
                    .filter(method -> behaves && needsJavadoc(method))
                    .filter(method -> trees.getDocComment(new TreePath(getCurrentPath(), method)) == null)
                    .forEach(method -> topics.add("Javadoc on " + method.getName()));
            return topics;
        }

        /** Finds the collections and arrays that an immutable record takes without replacing them in its constructor. */
        private static Stream<String> uncopied(ClassTree type, String doc) {
            if (type.getKind() != Tree.Kind.RECORD || !doc.contains("Immutable")) {
                return Stream.empty();
            }
            String constructors = type.getMembers().stream()
                    .filter(member -> member instanceof MethodTree method && method.getReturnType() == null)
                    .map(Object::toString)
                    .collect(Collectors.joining());
            return type.getMembers().stream()
                    .filter(VariableTree.class::isInstance)
                    .map(VariableTree.class::cast)
                    .filter(field -> !field.getModifiers().getFlags().contains(Modifier.STATIC))
                    .filter(field -> MUTABLE.matcher(field.getType().toString()).find())
                    .filter(field -> !constructors.contains(field.getName() + " = "))
                    .map(field -> "a copy of " + field.getName());
        }

        private static boolean hasEffects(MethodTree method) {
            return String.valueOf(method.getReturnType()).matches("void|CompletionStage.*")
                    && !method.getName().contentEquals("close");
        }

        private static boolean refusesValues(MethodTree method) {
            return method.getReturnType() == null
                    && CHECKS_ITS_VALUES
                            .matcher(String.valueOf(method.getBody()))
                            .find();
        }

        private static boolean needsJavadoc(MethodTree method) {
            return !method.getModifiers().getFlags().contains(Modifier.PRIVATE)
                    && !method.getModifiers().toString().contains("@Override");
        }
    }
}
