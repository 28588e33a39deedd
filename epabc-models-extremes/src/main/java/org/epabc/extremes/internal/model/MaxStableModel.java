package org.epabc.extremes.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.likelihood.SimulatedLikelihood;
import org.epabc.extremes.internal.likelihood.YearFactors;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.risk.Risk;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;
import org.jspecify.annotations.Nullable;

/** A max-stable process at a set of stations, with one factor for each year. */
public final class MaxStableModel implements Model {
    private static final int MOST_VALUES = 10_000_000;

    private final MaxStableProcess process;
    private final Stations stations;
    private final Optional<String> column;
    private final Margins margins;
    private final Risk risk;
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
        this.pairwise = pairwise;
    }

    @Override
    public List<Parameter> parameters() {
        return process.parameters();
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        Maxima maxima = read(data, fitted);
        fitted = maxima;
        double[][] fields = maxima.fields(context.random());
        YearFactors likelihood = likelihood(maxima.network(), context);
        Findings.report(maxima, fields, context);
        if (margins != Margins.FRECHET) {
            process.estimatedMargins().ifPresent(context::warn);
        }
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
            return Optional.of(simulateEveryStation(theta, size, random));
        }
        imitated = read(like, imitated);
        return Optional.of(imitated.withFields(
                fields(imitated.network(), theta, imitated.years().size(), random)));
    }

    @Override
    public List<Curve> checks(Table data, double[][] draws) {
        double[][] valid = Arrays.stream(draws).filter(process::accepts).toArray(double[][]::new);
        if (valid.length == 0) {
            return List.of();
        }
        Maxima maxima = read(data, fitted);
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
        Maxima maxima = read(data, fitted);
        ExtremalFunctionSampler sampler =
                process.samplers(maxima.network(), choice.kernel()).get();
        return Map.of("risk", risk.note(maxima, sampler, valid, pairwise, random));
    }

    private Maxima read(Table table, @Nullable Maxima last) {
        return last != null && last.table().equals(table)
                ? last
                : Maxima.read(Sheet.of(table, stations, column), margins);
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

    private Table simulateEveryStation(double[] theta, int years, RandomGenerator random) {
        int size = stations.count();
        double[] fields = fields(stations.network(IntStream.range(0, size).toArray()), theta, years, random);
        double[][] rows = new double[years][1 + size];
        for (int year = 0; year < years; year++) {
            rows[year][0] = year + 1;
            for (int j = 0; j < size; j++) {
                rows[year][1 + j] = margins.standard().fromFrechet(fields[year * size + j]);
            }
        }
        Stream<String> names = IntStream.range(0, size).mapToObj(stations::name);
        return Table.ofRows(Stream.concat(Stream.of("year"), names).toList(), rows);
    }

    private double[] fields(Network network, double[] theta, int years, RandomGenerator random) {
        if (!process.accepts(theta)) {
            throw new InputException("The parameters must lie in their ranges, "
                    + parameters().stream()
                            .map(p -> p.name() + " in " + p.range())
                            .collect(Collectors.joining(" and ")) + ", and are " + Arrays.toString(theta) + ".");
        }
        if ((long) years * network.size() > MOST_VALUES) {
            throw new InputException(years + " years at " + network.size() + " stations are more than the "
                    + MOST_VALUES + " values that one simulated table may hold. Ask for fewer years.");
        }
        double[] fields = new double[years * network.size()];
        process.simulator(network, choice.kernel()).at(theta).draw(random, years, fields, 0);
        return fields;
    }
}
