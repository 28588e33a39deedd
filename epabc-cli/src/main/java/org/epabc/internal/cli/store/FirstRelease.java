package org.epabc.internal.cli.store;

import java.util.HashMap;
import java.util.Map;

/** What the manifests of the first release leave out. These are facts about that release, so they never change. */
final class FirstRelease {
    static final String VERSION = "0.1.0";

    /** The defaults of its bundled components. Those of a plugin are settled by its jar, which the identity holds. */
    private static final Map<String, Map<String, String>> DEFAULTS = Map.of(
            "model ar1-blocks", Map.of("block", "2"),
            "model stochastic-volatility", Map.of("block", "2"),
            "model regression", Map.of("response", "y", "covariates", "[x]"),
            "model external", Map.of("factor", "iid", "runner", "auto"),
            "model schlather", Map.of("margins", "gev", "simulator", "fast"),
            "model schlather-pairwise", Map.of("margins", "gev", "simulator", "fast"),
            "scheduler block-parallel", Map.of("block", "10"));

    private FirstRelease() {}

    /** The options that stood at their defaults in a run with this identity. */
    static Map<String, String> defaults(Map<String, String> identity) {
        Map<String, String> defaults = new HashMap<>();
        identity.forEach((key, name) -> DEFAULTS.getOrDefault(key + " " + name, Map.of())
                .forEach((option, value) -> defaults.put(key + "." + option, value)));
        defaults.keySet().removeAll(identity.keySet());
        return defaults;
    }
}
