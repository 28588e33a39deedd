package org.epabc.internal.cli.runfile;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Norm;
import org.epabc.internal.run.Settings;
import org.epabc.internal.text.Numbers;

/** Turns a run file's numbers and switches into {@link Settings}, and back. */
final class SettingsReader {
    private SettingsReader() {}

    static Settings read(Node.Mapping root) {
        Settings.Builder settings = Settings.builder();
        root.entries().forEach((key, node) -> {
            switch (key) {
                case "epsilon" -> settings.epsilon(epsilon(node));
                case "likelihood" -> settings.likelihood(node.scalar(key).word(key, Likelihood.class));
                case "outliers" -> settings.outliers(node.scalar(key).number(key));
                case "gaps" -> settings.gaps(node.scalar(key).word(key, Settings.Gaps.class));
                case "derived" ->
                    node.mapping(key, "{ratio: a / b}")
                            .entries()
                            .forEach((name, text) -> settings.derived(
                                    Map.of(name, text.scalar(key + "." + name).text())));
                case "forecast" -> settings.forecast((int) node.scalar(key).whole(key, 0, Integer.MAX_VALUE));
                case "title" -> node.scalar(key); // refused now if it is no text, and not after the fit
                case "updater" -> settings.givesUpdater(true);
                case "seed" -> settings.seed(node.scalar(key).whole(key, Long.MIN_VALUE, Long.MAX_VALUE));
                case "accuracy" -> settings.accuracy(node.scalar(key).number(key));
                case "max-simulations" ->
                    settings.maxSimulations(node.scalar(key).whole(key, 1, Long.MAX_VALUE));
                case "max-time" -> settings.maxTime(node.scalar(key).duration(key));
                case "max-passes" -> settings.maxPasses((int) node.scalar(key).whole(key, 1, Integer.MAX_VALUE));
                case "damping" -> settings.damping(node.scalar(key).number(key));
                case "norm" -> settings.norm(node.scalar(key).word(key, Norm.class));
                case "scale-summaries" ->
                    settings.scaleSummaries(node.scalar(key).flag(key));
                case "refine" -> settings.refine(node.scalar(key).flag(key));
                case "adjust" -> settings.adjust(node.scalar(key).word(key, Settings.Adjustment.class));
                case "simulator-timeout" ->
                    settings.simulatorTimeout(node.scalar(key).duration(key));
                default -> {}
            }
        });
        return settings.build();
    }

    /** The settings under their run-file keys, without those that have no value. */
    static Map<String, Object> describe(Settings settings) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("likelihood", settings.likelihood().name().toLowerCase(Locale.ROOT));
        keys.put("epsilon", describe(settings.epsilon()));
        if (settings.outliers() > 0) {
            keys.put("outliers", settings.outliers());
        }
        if (settings.gaps() != Settings.Gaps.AUTO) {
            keys.put("gaps", settings.gaps().name().toLowerCase(Locale.ROOT));
        }
        if (!settings.derived().isEmpty()) {
            keys.put("derived", new LinkedHashMap<>(settings.derived()));
        }
        if (settings.forecast() > 0) {
            keys.put("forecast", settings.forecast());
        }
        keys.put("seed", settings.seed());
        keys.put("accuracy", settings.accuracy());
        keys.put("max-simulations", settings.maxSimulations());
        Optional.ofNullable(settings.maxTime()).ifPresent(time -> keys.put("max-time", describe(time)));
        keys.put("max-passes", settings.maxPasses());
        Optional.ofNullable(settings.damping()).ifPresent(damping -> keys.put("damping", damping));
        keys.put("norm", settings.norm().name().toLowerCase(Locale.ROOT));
        keys.put("scale-summaries", settings.scaleSummaries());
        keys.put("refine", settings.refine());
        keys.put("adjust", settings.adjust().name().toLowerCase(Locale.ROOT));
        Optional.ofNullable(settings.simulatorTimeout())
                .ifPresent(time -> keys.put("simulator-timeout", describe(time)));
        return keys;
    }

    private static Epsilon epsilon(Node node) {
        if (node instanceof Node.Mapping rule) {
            rule.allow("key of epsilon", List.of("acceptance"));
            String key = "epsilon.acceptance";
            Node rate = rule.get("acceptance")
                    .orElseThrow(() -> rule.origin().refuse("epsilon needs its rule, such as {acceptance: 0.05}."));
            return new Epsilon.Acceptance(rate.scalar(key).number(key));
        }
        Node.Text text = node.scalar("epsilon");
        if (text.text().equals("auto")) {
            return new Epsilon.Auto();
        }
        String forms = "a number such as 0.2, auto, or a rule such as {acceptance: 0.05}";
        return new Epsilon.Fixed(Numbers.parse(text.text()).orElseThrow(() -> text.mustBe("epsilon", forms)));
    }

    private static Object describe(Epsilon epsilon) {
        if (epsilon instanceof Epsilon.Fixed fixed) {
            return fixed.value();
        }
        return epsilon instanceof Epsilon.Acceptance rule ? Map.of("acceptance", rule.rate()) : "auto";
    }

    private static String describe(Duration time) {
        return BigDecimal.valueOf(time.toNanos(), 9).stripTrailingZeros().toPlainString() + "s";
    }
}
