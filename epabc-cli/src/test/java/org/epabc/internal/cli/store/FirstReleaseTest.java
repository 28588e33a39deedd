package org.epabc.internal.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.run.Choice;
import org.junit.jupiter.api.Test;

class FirstReleaseTest {
    /** A changed default would also change what users' run files mean. */
    @Test
    void itsCheckpointsResumeUnderTodaysDefaults() {
        int compared = 0;
        try (Registry registry = Registry.load(List.of())) {
            for (Kind<?> kind : List.of(Kind.MODEL, Kind.SCHEDULER)) {
                for (var entry : registry.list(kind)) {
                    Map<String, String> entries =
                            Map.of(kind.key(), entry.provider().name());
                    Map<String, Object> options = new HashMap<>();
                    entry.provider()
                            .options()
                            .forEach(option ->
                                    option.defaultValue().ifPresent(value -> options.put(option.name(), value)));
                    RunIdentity then = new RunIdentity(entries, FirstRelease.defaults(entries));
                    RunIdentity now = new RunIdentity(entries)
                            .withDefaults(
                                    kind.key(), new Choice(entry.provider().name(), options));

                    assertThat(now.changesSince(then))
                            .as(entry.provider().name())
                            .isEmpty();
                    compared += then.defaults().size();
                }
            }
        }
        assertThat(compared).isEqualTo(11);
    }

    @Test
    void anOptionThatWasGivenIsNoDefault() {
        assertThat(FirstRelease.defaults(Map.of("model", "schlather", "model.margins", "ranks")))
                .isEqualTo(Map.of("model.simulator", "fast"));
    }
}
