package org.epabc.internal.checks;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.Worker;

/**
 * Finds a summary that varies with the parameters and with nothing else. It has no density, so no method can estimate its
 * likelihood. One that takes only a few values does have a likelihood, and passes.
 */
public final class Randomness {
    private static final int SITES = 4;
    private static final int POINTS = 16;

    /** Noise may be rare, so a site that shows none in two draws at each point gets this many. */
    private static final int CONFIRMING_DRAWS = 256;

    private static final String CURE =
            "Add the measurement noise to the simulator, such as a normal error whose sd is a"
                    + " parameter, and draw it from the generator that the simulator is given.";

    private final SummarySampler sampler;
    private final double[][] points;
    private final double[] origin;

    private Randomness(Workspace workspace, Approximation prior) {
        // Keys of its own leave the fit's simulations as they would be without the check.
        Worker worker = workspace.runner().worker();
        Keys keys = new Keys(Streams.key(worker.seed(), "randomness"), worker.sobol());
        sampler = new SummarySampler(workspace.runner(), keys, new InvalidDraws());
        points = prior.draw(keys.unitPoints(POINTS));
        origin = prior.origin();
    }

    /**
     * The warning for a simulator without noise, where the user's tolerance stands in for it.
     *
     * @throws InputException if there is no such tolerance
     */
    public static Optional<Warning> check(Workspace workspace, Approximation prior, Settings settings) {
        Optional<String> finding = new Randomness(workspace, prior).find();
        if (finding.isPresent() && settings.aimsAtTrueLikelihood()) {
            throw new InputException(finding.get() + ", so the data have no likelihood. " + CURE);
        }
        return finding.map(fact ->
                new Warning("no-noise", fact + ", so the width of the posterior comes from epsilon alone.", CURE));
    }

    private Optional<String> find() {
        Sites data = sampler.sites();
        for (Summaries sample : sampler.at(Sites.spread(data.simulated(), SITES), points, origin, 2)) {
            for (int site : sample.sites()) {
                int length = data.observed(site).length;
                for (int j = 0; j < length; j++) {
                    if (isDeterministic(sample, site, j) && isConfirmed(site, j)) {
                        String what = length == 1 ? "the simulator" : "component " + (j + 1) + " of the summary";
                        return Optional.of("At " + data.label(site) + ", " + what + " has no randomness: "
                                + CONFIRMING_DRAWS + " draws at the same parameter values were all equal");
                    }
                }
            }
        }
        return Optional.empty();
    }

    private boolean isConfirmed(int site, int component) {
        return sampler.at(new int[] {site}, points, origin, CONFIRMING_DRAWS).stream()
                .anyMatch(sample -> isDeterministic(sample, site, component));
    }

    /** Whether the valid draws agree at each point, and differ between most of the points. */
    private boolean isDeterministic(Summaries sample, int site, int component) {
        int length = sampler.sites().observed(site).length;
        int draws = sample.size() / POINTS;
        double[] values = sample.of(site);
        double[][] distinct = IntStream.range(0, POINTS)
                .mapToObj(m -> IntStream.range(m * draws, (m + 1) * draws)
                        .mapToDouble(k -> values[k * length + component])
                        .filter(Double::isFinite)
                        .distinct()
                        .toArray())
                .toArray(double[][]::new);
        return Arrays.stream(distinct).allMatch(atPoint -> atPoint.length <= 1)
                && Arrays.stream(distinct)
                                .flatMapToDouble(Arrays::stream)
                                .distinct()
                                .count()
                        >= POINTS / 2;
    }
}
