package org.epabc.internal.likelihood.counted.matching;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.epabc.internal.sites.Sites;

/** One matcher for each summary of each simulator. They are kept, since epsilon seldom changes. Thread-safe. */
public final class Matchers {
    private final Sites data;
    private final Map<Integer, Kept> kept = new ConcurrentHashMap<>();

    private record Kept(Ball ball, List<Matcher> bySummary) {}

    public Matchers(Sites data) {
        this.data = data;
    }

    public List<Matcher> of(int simulator, Ball ball) {
        Kept found = kept.get(simulator);
        if (found == null || !found.ball().equals(ball)) {
            found = new Kept(
                    ball,
                    data.sharing(simulator).bySummary().stream()
                            .map(sites -> Matcher.of(data, sites, ball))
                            .toList());
            kept.put(simulator, found);
        }
        return found.bySummary();
    }
}
