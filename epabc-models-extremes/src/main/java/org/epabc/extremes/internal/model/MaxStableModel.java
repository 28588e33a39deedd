package org.epabc.extremes.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.extremes.internal.data.Findings;
import org.epabc.extremes.internal.data.Listing;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.data.Sheet;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.data.Surfaces;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.likelihood.SimulatedLikelihood;
import org.epabc.extremes.internal.likelihood.YearFactors;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.risk.Risk;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;
import org.epabc.extremes.internal.surface.Formulas;
import org.jspecify.annotations.Nullable;

/** A max-stable process at a set of stations, with one factor for each year. */
public final class MaxStableModel implements Model {
    private final MaxStableProcess process;
    private final Stations stations;
    private final Optional<String> column;
    private final Margins margins;
    private final Optional<Surfaces> surfaces;
    private final Risk risk;
    private final DataSets dataSets;
    private final boolean pairwise;
    private final KernelChoice choice = KernelChoice.current();

    /** The table that was last fitted. A run reads it three times, and fitting its margins is slow. */
    private @Nullable Maxima fitted;

    /** The table that {@link #simulate} last imitated. It is asked for hundreds of copies of one. */
    private @Nullable Maxima imitated;

    /** {@code pairwise} asks for the pairwise likelihood, and not for ABC factors. */
    public MaxStableModel(MaxStableProcess process, Options options, boolean pairwise) {
        this.process = process;
        stations = new Stations(options.table("stations"));
        column = options.has("column") ? Optional.of(options.text("column")) : Optional.empty();
        margins = Margins.named(options.text("margins"));
        risk = Risk.of(options.has("return-periods") ? options.texts("return-periods") : List.of());
        surfaces = Formulas.of(options, margins).map(Surfaces::new);
        dataSets = new DataSets(process, choice.kernel());
        this.pairwise = pairwise;
    }

    @Override
    public List<Parameter> parameters() {
        return process.parameters();
    }

    /** Only the user's own data are refused for a place with no law. Simulated copies are fitted at the gauges alone. */
    @Override
    public Model forData(Table data) {
        if (surfaces.isPresent()) {
            fitted = read(data);
            Surfaces.requireLaws(fitted);
        }
        return this;
    }

    @Override
    public boolean plugsInEstimates() {
        return margins != Margins.FRECHET;
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        Maxima maxima = read(data);
        fitted = maxima;
        double[][] fields = maxima.fields(context.random());
        YearFactors likelihood = likelihood(maxima.network(), context);
        Findings.report(maxima, fields, context);
        List<Factor> factors = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        for (int year = 0; year < fields.length; year++) {
            String label = maxima.years().get(year);
            likelihood.factor(label, fields[year]).ifPresentOrElse(factors::add, () -> leftOut.add(label));
        }
        if (factors.isEmpty()) {
            throw new InputException(
                    data.source() + " has no year with " + likelihood.requirement() + ". Add stations or years.");
        }
        if (!leftOut.isEmpty()) {
            context.warn(new Warning(
                    "years-left-out",
                    "Left out, as a year needs " + likelihood.requirement() + ": " + Listing.of(leftOut) + ".",
                    "Check that those rows were meant to have so many gaps."));
        }
        return factors;
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        if (like == null) {
            return Optional.of(dataSets.everywhere(stations, margins.standard(), theta, size, random));
        }
        imitated = read(like);
        return Optional.of(dataSets.like(imitated, new int[0], theta, random));
    }

    @Override
    public Optional<Table> predict(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        if (like == null) {
            return simulate(theta, size, null, random);
        }
        imitated = read(like);
        return Optional.of(dataSets.like(imitated, imitated.ungauged(), theta, random));
    }

    @Override
    public List<Curve> checks(Table data, double[][] draws) {
        double[][] valid = Arrays.stream(draws).filter(process::accepts).toArray(double[][]::new);
        if (valid.length == 0) {
            return List.of();
        }
        Maxima maxima = read(data);
        // Only ranks use the generator, and where a value falls within its rank's cell does not show in the plot.
        double[][] fields = maxima.fields(new SplittableRandom(0));
        return List.of(ExtremalCoefficients.curve(process, maxima.network(), fields, valid, stations.unit()));
    }

    @Override
    public Map<String, Object> derivedQuantities(Table data, double[][] draws, RandomGenerator random) {
        double[][] valid = Arrays.stream(draws).filter(process::accepts).toArray(double[][]::new);
        if (valid.length == 0 || risk.periods().isEmpty()) {
            return Map.of();
        }
        Maxima maxima = read(data);
        ExtremalFunctionSampler sampler =
                process.samplers(maxima.network(), choice.kernel()).get();
        return Map.of("risk", risk.note(maxima, sampler, valid, random));
    }

    private Maxima read(Table table) {
        return Stream.of(fitted, imitated)
                .filter(last -> last != null && last.table().equals(table))
                .findFirst()
                .orElseGet(() -> Maxima.read(Sheet.of(table, stations, column), margins, surfaces));
    }

    private YearFactors likelihood(Network network, Context context) {
        choice.report(context);
        if (pairwise) {
            return process.pairwiseLikelihood(network, choice.kernel());
        }
        context.note("simulator", process.simulatorName());
        return new SimulatedLikelihood(
                network, process.simulator(network, choice.kernel()), process.summary(choice.kernel()));
    }
}
