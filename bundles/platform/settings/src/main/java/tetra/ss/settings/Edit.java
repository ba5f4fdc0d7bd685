package tetra.ss.settings;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import tetra.ss.api.operations.Problem;
import tetra.ss.codec.text.Printable;

/** One reading of a component's properties, against the last good values. Not thread-safe. */
final class Edit {
    private final List<Setting> settings;
    private final Map<String, List<String>> lastGood;
    private final Map<String, List<String>> good = new HashMap<>();
    private final Set<String> refused = new HashSet<>();
    private final List<Problem> problems = new ArrayList<>();

    Edit(List<Setting> settings, Map<String, ?> properties, Map<String, List<String>> lastGood) {
        this.settings = settings;
        this.lastGood = lastGood;
        Map<String, List<String>> others = new TreeMap<>();
        properties.forEach((key, value) -> others.put(key, Setting.textsOf(value)));
        for (Setting setting : settings) {
            List<String> given = others.remove(setting.key());
            if (given != null) {
                take(setting, given);
            }
        }
        others.forEach(this::reportUnknown);
    }

    /** Returns the values to remember: those that were given and good, and the earlier ones of the rest. */
    Map<String, List<String>> good() {
        return Map.copyOf(good);
    }

    Set<String> refused() {
        return Set.copyOf(refused);
    }

    List<Problem> problems() {
        return List.copyOf(problems);
    }

    List<String> valueOf(Setting setting) {
        return setting.safeValue()
                .filter(unused -> refused.contains(setting.key()))
                .orElseGet(() -> good.getOrDefault(setting.key(), setting.byDefault()));
    }

    /** Goes back to earlier values, because those of this edit do not work together. */
    void refuseWhole(String reason, Map<String, List<String>> earlier, String whichStay) {
        List<String> changes = new ArrayList<>();
        for (Setting setting : settings) {
            List<String> given = good.getOrDefault(setting.key(), setting.byDefault());
            if (!given.equals(earlier.getOrDefault(setting.key(), setting.byDefault()))) {
                refused.add(setting.key());
                changes.add(setting.key() + " is " + show(setting, given));
            }
        }
        good.clear();
        good.putAll(earlier);
        String safe = settings.stream()
                .filter(setting ->
                        refused.contains(setting.key()) && setting.safeValue().isPresent())
                .map(setting -> ", but " + setting.key() + " is taken as " + show(setting, valueOf(setting)))
                .collect(joining());
        problems.add(Problem.warning(
                "the settings are refused (" + String.join("; ", changes) + "): " + Printable.escape(reason) + "; "
                        + whichStay + " are in use" + safe,
                "Correct them, and save them again"));
    }

    void reportNeedsRestart(Setting setting, List<String> inUse) {
        problems.add(Problem.warning(
                "the setting " + setting.key() + " is now " + show(setting, valueOf(setting)) + ", but "
                        + show(setting, inUse) + " stays in use until the bundle restarts",
                "Restart the bundle, or change the setting back"));
    }

    private void take(Setting setting, List<String> given) {
        String is = "the setting " + setting.key() + " is " + show(setting, given);
        try {
            setting.parse(given);
        } catch (IllegalArgumentException mustBe) {
            refuse(setting);
            problems.add(Problem.warning(is + ", but must be " + mustBe.getMessage() + inUse(setting), "Correct it"));
            return;
        }
        good.put(setting.key(), given);
        // It is not trimmed: a file that was made under such a name must still be found.
        if (setting.isFreeText()
                && !setting.isArray()
                && !given.get(0).equals(given.get(0).strip())) {
            problems.add(Problem.warning(is + ", and the space at its start or end counts", "Remove the space"));
        }
    }

    private void reportUnknown(String key, List<String> given) {
        Optional<Setting> meant = settings.stream()
                .filter(setting -> Spelling.isSlipFor(key, setting.key()))
                .findFirst();
        // The framework, Declarative Services and the file installers add keys of their own, all with a dot.
        if (meant.isEmpty() && key.contains(".")) {
            return;
        }
        String is = "there is no setting " + Printable.excerpt(key) + ", which is set to "
                + (hasSecret() ? "a value that is not shown" : Setting.quote(given));
        if (meant.isEmpty()) {
            String known = settings.stream().map(Setting::key).collect(joining(", "));
            problems.add(Problem.warning(is, "Remove it, or use one of " + known));
            return;
        }
        Setting setting = meant.get();
        if (!good.containsKey(setting.key()) || setting.safeValue().isPresent()) {
            refuse(setting);
        }
        problems.add(Problem.warning(is + inUse(setting), "Write " + setting.key() + ", or remove it"));
    }

    private void refuse(Setting setting) {
        refused.add(setting.key());
        List<String> earlier = lastGood.get(setting.key());
        if (earlier != null) {
            good.putIfAbsent(setting.key(), earlier);
        }
    }

    private String inUse(Setting setting) {
        return "; " + setting.key() + " is taken as " + show(setting, valueOf(setting));
    }

    /** Where one setting is a secret, it may have been typed into another. */
    private String show(Setting setting, List<String> value) {
        boolean hidden = setting.isSecret()
                || (hasSecret() && value.stream().anyMatch(text -> text.contains(":") || text.contains("=")));
        return hidden ? "a value that is not shown" : Setting.quote(value);
    }

    private boolean hasSecret() {
        return settings.stream().anyMatch(Setting::isSecret);
    }
}
