package org.epabc.internal.sites;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Layout;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.structure.Transcript;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.text.Suggestions;
import org.jspecify.annotations.Nullable;

/** The factors of one data set, with their observed summaries, grouped by what they can share. Immutable. */
public final class Sites {
    private static final int MAX_SITES = 100_000;

    private final List<Factor.Simulated> simulated = new ArrayList<>();
    private final List<Factor.Density> densities = new ArrayList<>();
    private final List<Structure.Site> simulatedPlaces = new ArrayList<>();
    private final List<Structure.Site> densityPlaces = new ArrayList<>();
    private final Structure structure;
    private final int emptyRows;
    private final List<SummaryStatistic> summaries = new ArrayList<>();
    private final List<double[]> observed = new ArrayList<>();
    private final List<Sharing> sharing = new ArrayList<>();
    private final Transcript said;
    private final Map<Integer, double[]> scales;
    private final int[] simulatorOf;
    private final boolean composite;
    private final boolean series;

    /** The sites that share a simulator and a cell, in rising order, and divided by the summary that they use. */
    public record Sharing(Simulator simulator, int cell, int[] sites, List<int[]> bySummary) {}

    /** Asks the model for its factors. Bad data are refused here, before any simulation. */
    public Sites(
            Model model,
            JointPrior prior,
            SummaryStatistic.@Nullable Factory summary,
            Table data,
            long seed,
            boolean censored) {
        structure = Structure.of(prior, data);
        said = new Transcript(Streams.open(Streams.key(seed, "model")));
        List<Structure.Site> all = structure.sites(model, said);
        emptyRows = (int) all.stream().filter(Structure.Site::isEmpty).count();
        List<Structure.Site> places =
                all.stream().filter(place -> censored || !place.isEmpty()).toList();
        List<Factor> factors = places.stream().map(Structure.Site::factor).toList();
        if (emptyRows == all.size()) {
            throw new InputException(data.source() + " holds no observation that the model can use.");
        }
        if (factors.size() > MAX_SITES) {
            throw new InputException(
                    data.source() + " makes " + factors.size() + " sites, and the limit is " + MAX_SITES
                            + ". Fit a part of the data, or use a model that puts several observations in one chunk.");
        }
        Map<Layout, SummaryStatistic> chosen = new HashMap<>();
        for (Structure.Site place : places) {
            if (place.factor() instanceof Factor.Simulated chunk) {
                simulatedPlaces.add(place);
                add(
                        chunk,
                        summary == null ? chunk.summary() : chosen.computeIfAbsent(chunk.layout(), summary::create),
                        data);
            } else {
                densityPlaces.add(place);
                densities.add((Factor.Density) place.factor());
            }
        }
        prior.predictors().forEach(predictor -> predictor.columns().forEach(column -> refuseIfObserved(column, data)));
        composite = factors.stream().anyMatch(Factor::isComposite);
        series = simulated.stream().anyMatch(factor -> factor.simulator() instanceof Simulator.InSeries);
        simulatorOf = new int[simulated.size()];
        for (int[] sites : partition(
                IntStream.range(0, simulated()).toArray(),
                i -> List.of(simulated.get(i).simulator(), cell(i)))) {
            Arrays.stream(sites).forEach(i -> simulatorOf[i] = sharing.size());
            sharing.add(new Sharing(
                    simulated.get(sites[0]).simulator(), cell(sites[0]), sites, partition(sites, summaries::get)));
        }
        scales = Spread.byDimension(IntStream.range(0, simulated())
                .filter(site -> !hasFailed(site))
                .mapToObj(observed::get)
                .toList());
    }

    /** The number of simulated factors. */
    public int simulated() {
        return simulated.size();
    }

    /** The number of factors, simulated or not. */
    public int size() {
        return simulated.size() + densities.size();
    }

    public String label(int site) {
        return place(site).factor().label();
    }

    /** The groups and cells of the data, and the theta of each. */
    public Structure structure() {
        return structure;
    }

    public int cell(int site) {
        return place(site).cell();
    }

    /** The one row of the data that a factor observes, or -1. */
    public int row(int site) {
        return place(site).row();
    }

    /** Whether all that was observed is that the draw failed. Its summary is then NaN. */
    public boolean hasFailed(int site) {
        return place(site).isEmpty();
    }

    /** The rows that have all that a factor needs but a value. */
    public int emptyRows() {
        return emptyRows;
    }

    public Simulator simulator(int site) {
        return sharing.get(simulatorOf[site]).simulator();
    }

    /** A factor's own density, or the one that its model offers beside the simulator. */
    public Optional<Factor.Density> density(int site) {
        return site < simulated()
                ? simulated.get(site).density().filter(own -> !hasFailed(site))
                : Optional.of(densities.get(site - simulated()));
    }

    public boolean hasDensities() {
        return IntStream.range(0, simulated()).allMatch(site -> density(site).isPresent());
    }

    /** The simulated factors are numbered first, and those of known density after them. */
    private Structure.Site place(int site) {
        return site < simulatedPlaces.size()
                ? simulatedPlaces.get(site)
                : densityPlaces.get(site - simulatedPlaces.size());
    }

    /** The cell of each of the {@link #densities}. */
    public List<Structure.Site> densityPlaces() {
        return Collections.unmodifiableList(densityPlaces);
    }

    /** The observed summary. */
    public double[] observed(int site) {
        return observed.get(site);
    }

    /** What scaling divides each component of this site's summary by. */
    public double[] scales(int site) {
        return scales.getOrDefault(
                observed(site).length,
                DoubleStream.generate(() -> 1).limit(observed(site).length).toArray());
    }

    /** The sites that share each simulator. */
    public List<int[]> bySimulator() {
        return sharing.stream().map(Sharing::sites).toList();
    }

    /** The number of distinct simulators. */
    public int simulators() {
        return sharing.size();
    }

    public int simulatorOf(int site) {
        return simulatorOf[site];
    }

    /** The factors that need no simulation. They are numbered apart from the others. */
    public List<Factor.Density> densities() {
        return Collections.unmodifiableList(densities);
    }

    /** Whether some factors are rows of series that are drawn whole. */
    public boolean hasSeries() {
        return series;
    }

    public boolean isComposite() {
        return composite;
    }

    public List<Warning> warnings() {
        return said.warnings();
    }

    public Map<String, Object> notes() {
        return said.notes();
    }

    /** A digest of what the evidence is the probability of: the observed summaries, or the table where none is known. */
    public String digest(Table data) {
        long digest = observed.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToLong(Double::doubleToLongBits)
                .reduce(simulated(), Streams::key);
        for (int row = 0; row < data.rows() && !densities.isEmpty(); row++) {
            for (int column = 0; column < data.columns().size(); column++) {
                digest = Streams.key(digest, data.text(row, column));
            }
        }
        return Long.toHexString(Streams.key(digest, densities.size()));
    }

    public Sharing sharing(int simulator) {
        return sharing.get(simulator);
    }

    public SummaryStatistic summary(int site) {
        return summaries.get(site);
    }

    private void add(Factor.Simulated factor, SummaryStatistic summary, Table data) {
        if (factor.observed().length != factor.simulator().length()) {
            throw new InputException(data.source() + ", " + factor.label() + ": the observed chunk has "
                    + factor.observed().length + " values, but the simulator draws "
                    + factor.simulator().length() + ".");
        }
        double[] value = new double[summary.dimension()];
        boolean failed = hasFailed(simulated.size());
        if (failed) {
            Arrays.fill(value, Double.NaN);
        } else {
            summary.summarise(factor.observed(), 1, value);
        }
        if (value.length == 0 || !(failed || Arrays.stream(value).allMatch(Double::isFinite))) {
            throw new InputException(
                    data.source() + ", " + factor.label() + ": the observed summary is " + Arrays.toString(value)
                            + ", which nothing can match. Correct the data or choose another summary.");
        }
        simulated.add(factor);
        summaries.add(summary);
        observed.add(value);
    }

    /** A parameter that follows the very value that it is to explain would fit it without any noise. */
    private void refuseIfObserved(String column, Table data) {
        int[] rows = IntStream.range(0, simulated())
                .filter(site -> !hasFailed(site) && row(site) >= 0)
                .toArray();
        if (rows.length < 2) {
            return;
        }
        int place = data.column(column);
        for (int j = 0; j < simulated.get(rows[0]).observed().length; j++) {
            int component = j;
            if (Arrays.stream(rows)
                    .allMatch(site -> component < simulated.get(site).observed().length
                            && simulated.get(site).observed()[component]
                                    == Numbers.parse(data.text(row(site), place))
                                            .orElse(Double.NaN))) {
                throw new InputException(
                        "prior: a parameter follows the column " + Suggestions.quote(column)
                                + ", which holds what the model observes. A formula's terms explain that column, so leave it out of them.");
            }
        }
    }

    private static List<int[]> partition(int[] sites, IntFunction<Object> key) {
        Map<Object, IntStream.Builder> parts = new LinkedHashMap<>();
        for (int site : sites) {
            parts.computeIfAbsent(key.apply(site), unused -> IntStream.builder())
                    .add(site);
        }
        return parts.values().stream().map(part -> part.build().toArray()).toList();
    }
}
