package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.internal.adjustment.AdjustedDraws;
import org.epabc.internal.adjustment.Godambe;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.derived.Derived;
import org.epabc.internal.prior.Effects;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.History;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.verdict.Caveats;
import org.epabc.internal.verdict.PoorFit;
import org.epabc.internal.verdict.Verdict;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;

/** The steps that follow any method: the adjustment, what the model derives, the caveats, the checks, and the {@link Result}. */
final class Conclusion {
    private final SummarySampler sampler;
    private final Settings settings;
    private final Verdict verdict;
    private final Answer answer;
    private final Sites sites;
    private final JointPrior prior;
    private final List<Result.Marginal> marginals;
    private final double[][] draws;
    private final Derived derived;
    private final List<double[]> derivedDraws;
    private final Optional<Result.Adjusted> adjusted;
    private final List<Model.Curve> curves = new ArrayList<>();
    private final Map<String, Object> notes;

    Conclusion(SummarySampler sampler, Settings settings, Verdict verdict, Answer answer) {
        this.sampler = sampler;
        this.settings = settings;
        this.verdict = verdict;
        this.answer = answer;
        sites = sampler.sites();
        prior = sampler.components().prior();
        marginals = answer.marginals(prior);
        draws = natural(answer.draws());
        derived = derived(sampler.runner().worker(), settings);
        derivedDraws = derived.draws(draws, answer.effects());
        adjusted = adjust().map(this::withDerived);
        notes = new LinkedHashMap<>(sampler.runner().worker().notes());
        notes.putAll(answer.notes());
        askModel();
        addCaveats();
    }

    /** @throws org.epabc.api.InputException if a derived quantity is written wrongly */
    static Derived derived(Worker worker, Settings settings) {
        return new Derived(
                settings.derived(),
                worker.components().prior().free().stream()
                        .map(JointPrior.Free::name)
                        .toList(),
                settings.derived().isEmpty()
                        ? List.of()
                        : worker.sites().structure().map().unknowns().ownNames());
    }

    /** Checks the answer against the data, which only the method that is kept needs, and closes the verdict. */
    Optional<Checking.Found> check() {
        Optional<Checking.Found> found = answer.basis().flatMap(basis -> Checking.run(sampler, basis, settings));
        found.ifPresent(own -> curves.addAll(own.curves()));
        // A gross misfit may be the very reason why a run falls short. But with no posterior, residuals tell nothing.
        found.filter(own -> verdict.isConverged() || answer.refined().isPresent())
                .flatMap(own -> PoorFit.of(own.checks().tests(), verdict.isConverged()))
                .ifPresent(verdict::caveat);
        verdict.close();
        return found;
    }

    /** {@code simulations} may have grown since the answer was found. Under a known density only the checks draw, and they count their own. */
    Result toResult(History history, Result.Method method, Optional<Checking.Found> found) {
        Unknowns unknowns = sites.structure().map().unknowns();
        List<String> names = answer.effects().length == 0 ? List.of() : unknowns.ownNames();
        List<Effects> effects = unknowns.ownEffects();
        return new Result(
                verdict.status(),
                marginals,
                answer.withLearning(answer.ep().moments()),
                answer.refined()
                        .map(Corrected::moments)
                        .map(answer::withLearning)
                        .orElse(null),
                answer.correction().map(Corrected::reliability).orElse(null),
                adjusted.orElse(null),
                new Result.Evidence(
                        answer.evidence().log(),
                        answer.evidence().error(),
                        sites.isComposite(),
                        sites.digest(sampler.runner().worker().data())),
                answer.tolerance().value(),
                history.passes().size(),
                method.likelihood().equals("known") ? 0 : sampler.budget().used(),
                verdict.warnings(),
                draws,
                diagnostics(history),
                Collections.unmodifiableMap(notes),
                IntStream.range(0, names.size())
                        .mapToObj(k -> Marginals.ofDraws(
                                names.get(k),
                                effects.get(k).scale(),
                                Arrays.stream(answer.effects())
                                        .mapToDouble(draw -> draw[k])
                                        .toArray()))
                        .toList(),
                answer.effects(),
                method,
                summarise(derivedDraws),
                Derived.rows(derivedDraws, draws.length),
                found.map(Checking.Found::checks).orElse(null),
                found.flatMap(Checking.Found::forecast).orElse(null));
    }

    private Optional<Result.Adjusted> adjust() {
        Optional<Godambe.Moments> moments = answer.adjustable()
                .flatMap(fitted -> new Godambe(sampler, settings, fitted, verdict::caveat).adjust(answer.best()));
        if (moments.isEmpty() && settings.adjust().isAsked()) {
            verdict.unadjusted();
        }
        return moments.map(found -> new Result.Adjusted(
                found.method(),
                found.mean(),
                found.covariance(),
                Marginals.ofGaussian(prior, found.mean(), found.covariance())));
    }

    private Result.Adjusted withDerived(Result.Adjusted wider) {
        return new Result.Adjusted(
                wider.method(),
                wider.mean(),
                wider.covariance(),
                wider.parameters(),
                summarise(derived.draws(natural(AdjustedDraws.of(answer.draws(), wider)), answer.effects())));
    }

    private List<Result.Marginal> summarise(List<double[]> ofDerived) {
        return IntStream.range(0, ofDerived.size())
                .mapToObj(k -> Marginals.ofDerived(derived.names().get(k), ofDerived.get(k)))
                .toList();
    }

    private double[][] natural(double[][] working) {
        return Arrays.stream(working).map(prior::freeToNatural).toArray(double[][]::new);
    }

    /** A model's own checks take all rows to have one theta. */
    private void askModel() {
        if (sites.structure().isUniform()) {
            Table data = sampler.runner().worker().data();
            Model model = sampler.components().model();
            double[][] thetas = Arrays.stream(adjusted.map(wider -> AdjustedDraws.of(answer.draws(), wider))
                            .orElse(answer.draws()))
                    .map(draw -> sites.structure().theta(0, draw))
                    .toArray(double[][]::new);
            curves.addAll(model.checks(data, thetas));
            // Deriving may take seconds, and a run that max-time has stopped must end now.
            if (!sampler.budget().isOutOfTime()) {
                notes.putAll(
                        model.derivedQuantities(data, thetas, Streams.open(Streams.key(settings.seed(), "derived"))));
            }
        }
        curves.addAll(answer.curves());
    }

    private void addCaveats() {
        if (settings.gaps() == Settings.Gaps.AUTO) {
            Caveats.censoring(sites.emptyRows(), sites.simulated(), answer.failures())
                    .ifPresent(verdict::fault);
        }
        if (settings.gaps() != Settings.Gaps.CENSORED) {
            Caveats.invalid(sampler.invalidDraws(), sampler.budget().used(), !(answer.failures() == 0))
                    .ifPresent(verdict::caveat);
        }
        Result.Posterior best = answer.best();
        for (int j = 0; j < marginals.size(); j++) {
            Caveats.bounds(prior.free().get(j), marginals.get(j)).forEach(verdict::caveat);
            Caveats.farPrior(prior.free().get(j), best.mean()[j], marginals.get(j))
                    .ifPresent(verdict::caveat);
        }
        for (int k = 0; k < derivedDraws.size(); k++) {
            Caveats.undefined(derived.names().get(k), derivedDraws.get(k)).ifPresent(verdict::caveat);
        }
        if (sites.isComposite() && adjusted.isEmpty()) {
            verdict.caveat(Caveats.composite());
        }
        sites.warnings().stream()
                .filter(warning -> settings.gaps() != Settings.Gaps.CENSORED
                        || !warning.code().equals("missing-values"))
                .forEach(warning -> {
                    if (warning.code().equals("censoring")) {
                        verdict.fault(warning);
                    } else {
                        verdict.caveat(warning);
                    }
                });
    }

    private Diagnostics diagnostics(History history) {
        List<Result.Posterior> others = Stream.concat(
                        answer.refined().stream().map(Corrected::moments),
                        adjusted.stream()
                                .map(wider -> new Result.Posterior(wider.mean(), wider.covariance(), new double[0])))
                .toList();
        return new Diagnostics(
                history.passes(),
                history.steps(),
                answer.sites(),
                history.shortened(),
                sampler.invalidDraws().count(),
                answer.tolerance().reason(),
                answer.tolerance().scales(),
                curves,
                Marginals.densities(prior, answer.ep().quantiles(), others));
    }
}
