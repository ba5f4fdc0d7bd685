package tetra.ss.scenarios.docs;

import static java.util.stream.Collectors.joining;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The tables of settings, from each component's PID and Metatype annotations. */
record SettingsReference(Sources sources) {
    String text() {
        Map<String, Path> configs = new TreeMap<>();
        for (Path component : sources.containing("@Designate(")) {
            List<AnnotationTree> annotations = sources.nodes(component, AnnotationTree.class);
            ExpressionTree pid =
                    argument(annotations, "Component", "configurationPid").orElseThrow();
            MemberSelectTree type =
                    (MemberSelectTree) argument(annotations, "Designate", "ocd").orElseThrow();
            configs.put(
                    sources.valueOf(component, pid),
                    sources.fileOf(type.getExpression().toString(), component));
        }
        StringBuilder page = new StringBuilder();
        configs.forEach((pid, config) -> {
            page.append("\n## " + pid + "\n\n| Setting | Default | Values | Meaning |\n|---|---|---|---|\n");
            sources.nodes(config, MethodTree.class).forEach(setting -> page.append(row(config, setting)));
        });
        return page.toString();
    }

    private String row(Path config, MethodTree setting) {
        List<? extends AnnotationTree> annotations = setting.getModifiers().getAnnotations();
        String standard = setting.getDefaultValue() == null ? "" : sources.valueOf(config, setting.getDefaultValue());
        return Markdown.row(
                Markdown.code(setting.getName().toString()),
                standard.isEmpty() ? "none" : Markdown.code(standard),
                values(config, setting),
                attribute(config, annotations, "description").orElse(""));
    }

    private String values(Path config, MethodTree setting) {
        List<? extends AnnotationTree> annotations = setting.getModifiers().getAnnotations();
        Optional<ExpressionTree> options = argument(annotations, "AttributeDefinition", "options");
        if (options.orElse(null) instanceof NewArrayTree list) {
            return list.getInitializers().stream()
                    .flatMap(option -> argument(List.of((AnnotationTree) option), "Option", "value").stream())
                    .map(value -> Markdown.code(sources.valueOf(config, value)))
                    .collect(joining(", "));
        }
        Optional<String> max = attribute(config, annotations, "max");
        return switch (setting.getReturnType().toString()) {
            case "boolean" -> "`true`, `false`";
            case "String" -> "text";
            case "String[]" -> "list";
            default ->
                attribute(config, annotations, "min")
                        .map(min -> min + max.map(it -> " to " + it).orElse(" or more"))
                        .orElse("number");
        };
    }

    private Optional<String> attribute(Path config, List<? extends AnnotationTree> annotations, String name) {
        return argument(annotations, "AttributeDefinition", name).map(value -> sources.valueOf(config, value));
    }

    private static Optional<ExpressionTree> argument(List<? extends AnnotationTree> among, String type, String name) {
        return among.stream()
                .filter(annotation -> annotation.getAnnotationType().toString().equals(type))
                .flatMap(annotation -> annotation.getArguments().stream())
                .filter(AssignmentTree.class::isInstance)
                .map(AssignmentTree.class::cast)
                .filter(argument -> argument.getVariable().toString().equals(name))
                .map(AssignmentTree::getExpression)
                .findFirst();
    }
}
