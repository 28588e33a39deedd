package org.epabc.internal.likelihood.learned.fresh;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.likelihood.learned.density.Draws;
import org.epabc.internal.likelihood.learned.density.SharedLaw;
import org.epabc.internal.sites.Sites;

/** The posterior predictive check, from the fresh draws, which are posterior predictive already. */
public final class FreshPredictive {
    private static final int MOST_DRAWS = 4096;

    private FreshPredictive() {}

    public static Predictive of(Sites sites, List<FreshDraws> laws) {
        Map<Integer, double[]> bySite = new LinkedHashMap<>();
        for (FreshDraws fresh : laws) {
            SharedLaw law = fresh.law().law();
            Map<Integer, List<Draws>> byUnit = fresh.draws().stream()
                    .collect(Collectors.groupingBy(some -> some.unit().sites()[0]));
            for (SharedLaw.Unit unit : law.units()) {
                int[] slots = law.slots(unit.label());
                double[] summaries = byUnit.getOrDefault(unit.sites()[0], List.of()).stream()
                        .flatMapToDouble(some -> IntStream.range(0, some.summaries().length)
                                .filter(at -> Arrays.binarySearch(slots, at % law.width()) >= 0)
                                .mapToDouble(at -> some.summaries()[at]))
                        .limit((long) MOST_DRAWS * slots.length)
                        .toArray();
                Arrays.stream(unit.sites()).forEach(site -> bySite.put(site, summaries));
            }
        }
        return Predictive.of(sites, bySite);
    }
}
