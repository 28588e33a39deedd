package org.epabc.internal.cli.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.epabc.api.Model;
import org.epabc.api.Warning;
import org.epabc.internal.cli.output.ResultFiles;
import org.epabc.result.Checks;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** A result of any size without the cost of a fit: log-normal parameters, refined and adjusted, with every diagnostic. */
record MadeUpRun(List<String> names, int sites, String text) {
    private static final NormalDistribution STANDARD = new NormalDistribution();
    private static final double SD = 0.3;

    /** The text stands wherever a user's or a plugin's words can. */
    String json() {
        int d = names.size();
        List<Result.Marginal> marginals =
                names.stream().map(name -> marginal(name, SD)).toList();
        Result.Posterior posterior = new Result.Posterior(new double[d], covariance(SD), filled(0.01));
        Result result = new Result(
                Status.CONVERGED,
                marginals,
                posterior,
                posterior,
                new Result.Refinement(true, 900, 0.2, 1000),
                new Result.Adjusted(
                        "sites",
                        new double[d],
                        covariance(2 * SD),
                        names.stream().map(name -> marginal(name, 2 * SD)).toList()),
                new Result.Evidence(-20.5, 0.1, true, "digest"),
                0.2,
                4,
                1_000_000,
                List.of(new Warning("made-up", text, text)),
                draws(),
                diagnostics(),
                Map.of(
                        text,
                        text,
                        "margins",
                        Map.of("stations", List.of(Map.of("station", text), Map.of("shape", 0.1)))));
        Map<String, Object> settings = Map.of("model", Map.of("name", text), "seed", Long.MAX_VALUE, "accuracy", 0.1);
        return ResultFiles.json(
                result, Map.of("command", command(), "settings", settings, "inputs", Map.of(text, "0")));
    }

    /** The residuals of two columns. */
    String checks() {
        RandomGenerator random = new SplittableRandom(3);
        List<Checks.Residuals> residuals = Stream.of(text, "rt")
                .map(name -> new Checks.Residuals(
                        name, random.doubles(sites, -2.5, 2.5).toArray()))
                .limit(sites == 0 ? 0 : 2)
                .toList();
        List<String> labels =
                diagnostics().sites().stream().map(Diagnostics.Site::label).toList();
        return Report.checks(new Checks(labels, new int[sites], List.of(), null, residuals, List.of(), 0), List.of());
    }

    List<String> command() {
        return List.of("epabc", "run", text, "--set", "prior.a=normal(0, 1)", "", "~", "it's $HOME `id` \\ *\n#");
    }

    double[][] draws() {
        RandomGenerator random = new SplittableRandom(1);
        return Stream.generate(() -> names.stream()
                        .mapToDouble(name -> Math.exp(SD * random.nextGaussian()))
                        .toArray())
                .limit(4000)
                .toArray(double[][]::new);
    }

    private Diagnostics diagnostics() {
        RandomGenerator random = new SplittableRandom(2);
        List<Diagnostics.Pass> passes = IntStream.rangeClosed(1, 4)
                .mapToObj(n ->
                        new Diagnostics.Pass(n, 0.2, 1000L * n, 1, filled(0.1 / n), filled(SD), 0.3 / n, 1.0 / n, 0))
                .toList();
        List<Diagnostics.Site> tried = IntStream.range(0, sites)
                .mapToObj(i -> new Diagnostics.Site(
                        i == 0 ? text : "row " + i,
                        i,
                        100_000,
                        0.01,
                        random.doubles(2).toArray(),
                        (i + 0.5) / sites))
                .toList();
        double[][] observed = {{1, 1.2}, {2, 1.5}};
        double[][] fitted = {{1, 1, 1.1, 1.3}, {2, 1.3, 1.4, 1.6}};
        List<Model.Curve> curves = List.of(new Model.Curve(text, text, text, observed, fitted));
        return new Diagnostics(
                passes,
                List.of(),
                tried,
                0,
                0,
                text,
                new double[0],
                curves,
                names.stream().map(MadeUpRun::density).toList());
    }

    private static Result.Marginal marginal(String name, double sd) {
        Map<String, Double> quantiles = Stream.of("2.5", "25", "50", "75", "97.5")
                .collect(Collectors.toMap(
                        level -> level,
                        level ->
                                Math.exp(sd * STANDARD.inverseCumulativeProbability(Double.parseDouble(level) / 100))));
        double mean = Math.exp(sd * sd / 2);
        return new Result.Marginal(name, "log", mean, mean * Math.sqrt(Math.expm1(sd * sd)), quantiles);
    }

    private static Diagnostics.Density density(String name) {
        double[] working =
                IntStream.rangeClosed(-50, 50).mapToDouble(i -> i * SD / 12).toArray();
        return new Diagnostics.Density(
                name,
                working,
                Arrays.stream(working).map(Math::exp).toArray(),
                Arrays.stream(working)
                        .map(w -> STANDARD.density(w) / Math.exp(w))
                        .toArray(),
                Arrays.stream(working)
                        .map(w -> STANDARD.density(w / SD) / SD / Math.exp(w))
                        .toArray());
    }

    private double[][] covariance(double sd) {
        double[][] covariance = new double[names.size()][names.size()];
        IntStream.range(0, names.size()).forEach(j -> covariance[j][j] = sd * sd);
        return covariance;
    }

    private double[] filled(double value) {
        return names.stream().mapToDouble(name -> value).toArray();
    }
}
