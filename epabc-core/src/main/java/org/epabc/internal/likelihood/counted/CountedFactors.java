package org.epabc.internal.likelihood.counted;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.likelihood.Domain;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.likelihood.counted.matching.Matchers;
import org.epabc.internal.run.Components;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Text;

/** The paper's factors at one epsilon: the chance that a simulated summary falls within it of the observed one. */
public final class CountedFactors implements FactorSource {
    private final SummarySampler sampler;
    private final Counter counter;
    private final Ball ball;
    private final int[] sites;
    private final boolean lowering;

    /** {@code lowering} says that epsilon is a step of a search, so that a wider one is no cure for anything. */
    public CountedFactors(SummarySampler sampler, Counter counter, Ball ball, boolean lowering) {
        this.lowering = lowering;
        this.sampler = sampler;
        this.counter = counter;
        this.ball = ball;
        sites = IntStream.rangeClosed(1, counter.sites().simulated()).toArray();
    }

    /** The worker's side of the tasks that count. */
    public static Map<Integer, Task.Handler> handlers(Worker worker) {
        Matchers matchers = new Matchers(worker.sites());
        return Map.of(
                CountTask.KIND,
                (in, out) -> CountTask.run(worker, matchers, in, out),
                RejectTask.KIND,
                (in, out) -> RejectTask.run(worker, in, out));
    }

    @Override
    public int[] sites() {
        return sites;
    }

    @Override
    public int offset() {
        return 1;
    }

    @Override
    public SiteUpdater.Session hybrids(double[] origin) {
        Components components = sampler.components();
        return components
                .updater()
                .start(
                        components.family(),
                        new SiteSimulations(counter, sampler.runner(), sampler.keys(), ball, origin));
    }

    @Override
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        return new PseudoLikelihood(counter, ball, seen);
    }

    @Override
    public RoughLikelihood rough(int mostSites) {
        return new NearestDraws(sampler, ball.withoutAtoms(), mostSites).asLikelihood();
    }

    @Override
    public Optional<Score> score(SummarySampler replica, SigmaPoints sigma, double[] centre, double allowance) {
        return new CountedScore(new Counter(replica), ball, sigma, centre).estimate(allowance);
    }

    @Override
    public double logNormaliser() {
        return ball.logVolume(counter.sites());
    }

    @Override
    public Domain domain() {
        return new Domain() {
            @Override
            public boolean isBounded() {
                return counter.invalidDraws().hasDomain();
            }

            @Override
            public Optional<IntPredicate> excludes(double[][] points, double[] origin) {
                return isBounded() ? invalidAt(points, origin) : Domain.EVERYWHERE.excludes(points, origin);
            }
        };
    }

    @Override
    public Warning blame(int site, SiteUpdater.Acceptance seen, boolean missing) {
        return new Warning(
                seen.accepted() == 0 ? "site-never-matched" : "site-rarely-matched",
                "The site at " + counter.sites().label(site - 1) + " was matched " + Text.count(seen.accepted())
                        + " times in " + Text.count(seen.simulated())
                        + " simulations (acceptance rate " + Text.number((double) seen.accepted() / seen.simulated())
                        + "; nearest distance " + Text.number(seen.nearest()) + ", epsilon "
                        + Text.number(ball.epsilon()) + "). "
                        + (missing ? "The answer does not account for it." : "It is what makes the run costly."),
                (lowering ? "Raise the budget" : "Raise epsilon or the budget")
                        + ", check that observation for a mistake, or use a model that can produce it.");
    }

    private Optional<IntPredicate> invalidAt(double[][] points, double[] origin) {
        List<Counts> tables = counter.sites().bySimulator().stream()
                .map(sharing -> counter.counts(new int[] {sharing[0]}, ball, points, origin))
                .toList();
        return counter.count(tables, tables.stream().mapToInt(table -> 2).toArray())
                ? Optional.of(m -> tables.stream().anyMatch(table -> table.isInvalid(m)))
                : Optional.empty();
    }
}
