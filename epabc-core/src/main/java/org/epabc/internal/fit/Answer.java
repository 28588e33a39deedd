package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.adjustment.AdjustedDraws;
import org.epabc.internal.adjustment.Criterion;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.Learned;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.refine.Refiner;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;
import org.epabc.result.Status;

/**
 * What the stages of a fit found, and how that becomes a {@link Result}.
 *
 * @param attempt the refinement, reliable or not, if one was tried
 */
record Answer(
        Workspace workspace,
        Solution solution,
        Predictive predictive,
        Optional<Refiner.Refined> attempt,
        Optional<Result.Adjusted> adjusted,
        Optional<Learned> learned) {
    private static final int DRAWS = 4000;

    /** The marginals that users read: the refined ones where there are any. */
    List<Result.Marginal> marginals() {
        return refined()
                .map(refined -> Marginals.of(priors(), refined.sample()))
                .orElseGet(() -> Marginals.of(priors(), solution.outcome().q()));
    }

    Result toResult(Status status, List<Warning> warnings, History history, MethodChoice choice, long seed) {
        Table data = workspace.runner().worker().data();
        Approximation q = solution.outcome().q();
        double[][] draws = draws(q, seed);
        double[][] thetas = Arrays.stream(
                        adjusted.map(wider -> AdjustedDraws.of(draws, wider)).orElse(draws))
                .map(priors()::toNatural)
                .toArray(double[][]::new);
        Model model = workspace.components().model();
        // A model's own checks take all rows to have one theta.
        boolean uniform = workspace.sites().structure().isUniform();
        List<Model.Curve> curves = new ArrayList<>(uniform ? model.checks(data, thetas) : List.of());
        learned.map(Learned::curves).ifPresent(curves::addAll);
        Map<String, Object> notes =
                new LinkedHashMap<>(workspace.runner().worker().notes());
        Criterion.note(workspace.sites(), solution.outcome()).ifPresent(note -> notes.put("clic", note));
        // Deriving may take seconds, and a run that max-time has stopped must end now.
        if (uniform && !workspace.budget().isOutOfTime()) {
            notes.putAll(model.derivedQuantities(data, thetas, Streams.open(Streams.key(seed, "derived"))));
        }
        OwnValues own = OwnValues.of(workspace, solution.outcome().target(), draws, seed);
        return new Result(
                status,
                marginals(),
                withLearning(new Result.Posterior(q.mean(), q.covariance(), q.errors())),
                refined()
                        .map(refined -> withLearning(refined.sample().moments()))
                        .orElse(null),
                attempt.map(Refiner.Refined::reliability).orElse(null),
                adjusted.orElse(null),
                evidence(data),
                solution.tolerance().value(),
                history.passes().size(),
                workspace.budget().used(),
                List.copyOf(warnings),
                Arrays.stream(draws).map(this::freeInNaturalUnits).toArray(double[][]::new),
                diagnostics(history, curves),
                Collections.unmodifiableMap(notes),
                own.marginals(),
                own.draws(),
                new Result.Method(
                        workspace.sites().simulated() == 0
                                ? "known"
                                : choice.likelihood().name().toLowerCase(Locale.ROOT),
                        choice.reason()));
    }

    /** Adds the error of the learning. EP that did not settle has none of its own, since it then holds a sample's moments. */
    private Result.Posterior withLearning(Result.Posterior posterior) {
        double[] errors = posterior.monteCarloError().clone();
        learned.ifPresent(more ->
                Arrays.setAll(errors, j -> Math.hypot(Double.isNaN(errors[j]) ? 0 : errors[j], more.errors()[j])));
        return new Result.Posterior(posterior.mean(), posterior.covariance(), errors);
    }

    private Optional<Refiner.Refined> refined() {
        return attempt.filter(Refiner.Refined::isReliable);
    }

    private JointPrior priors() {
        return workspace.components().prior();
    }

    private Result.Evidence evidence(Table data) {
        Outcome outcome = solution.outcome();
        Sites sites = workspace.sites();
        double byEp = outcome.last().putOff().isEmpty() ? outcome.q().logEvidence() : Double.NaN;
        double error = refined()
                .map(Refiner.Refined::logEvidenceError)
                .orElse(outcome.q().logEvidenceError());
        return new Result.Evidence(
                refined().map(Refiner.Refined::logEvidence).orElse(byEp)
                        - outcome.target().logNormaliser(),
                learned.map(more -> Math.hypot(error, more.evidenceError())).orElse(error),
                sites.isComposite(),
                sites.digest(data));
    }

    private Diagnostics diagnostics(History history, List<Model.Curve> curves) {
        Outcome outcome = solution.outcome();
        List<Result.Posterior> others = Stream.concat(
                        refined().stream().map(refined -> refined.sample().moments()),
                        adjusted.stream()
                                .map(wider -> new Result.Posterior(
                                        wider.mean(),
                                        wider.covariance(),
                                        outcome.q().errors())))
                .toList();
        return new Diagnostics(
                history.passes(),
                history.steps(),
                sites(),
                history.shortened(),
                workspace.invalidDraws().count(),
                solution.tolerance().reason(),
                solution.tolerance().scales(),
                curves,
                Marginals.densities(priors(), outcome.q(), others));
    }

    /** Independent draws on the working scale, since readers of draws.csv take them for that. */
    private double[][] draws(Approximation q, long seed) {
        RandomGenerator random = Streams.open(Streams.key(seed, "draws"));
        if (refined().isPresent()) {
            return refined().get().sample().resample(DRAWS, random);
        }
        if (priors().isCut()) {
            double[][] inside =
                    q.drawWithin(priors(), workspace.runner().worker().sobol(), random.nextLong(), DRAWS);
            return WeightedSample.of(inside).resample(DRAWS, random);
        }
        double[][] unit = new double[DRAWS][q.origin().length];
        Arrays.stream(unit).forEach(u -> Arrays.setAll(u, j -> ((random.nextLong() >>> 12) + 0.5) * 0x1p-52));
        return Arrays.stream(q.draw(unit))
                .map(x -> Vectors.add(q.origin(), 1, x))
                .toArray(double[][]::new);
    }

    private double[] freeInNaturalUnits(double[] working) {
        return IntStream.range(0, working.length)
                .mapToDouble(j -> priors().free().get(j).toNatural(working[j]))
                .toArray();
    }

    List<Diagnostics.Site> sites() {
        Outcome outcome = solution.outcome();
        return IntStream.range(0, workspace.sites().simulated())
                .mapToObj(site -> {
                    // Where parameters vary by group, EP's sites are the groups and not these.
                    SiteUpdater.Acceptance seen = !priors().populations().isEmpty()
                            ? SiteUpdater.Acceptance.NONE
                            : outcome.last().acceptance().get(site + 1);
                    return new Diagnostics.Site(
                            workspace.sites().label(site),
                            seen.accepted(),
                            seen.simulated(),
                            seen.nearest(),
                            predictive.shares()[site],
                            predictive.pValue(site));
                })
                .toList();
    }
}
