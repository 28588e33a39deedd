package org.epabc.internal.sites;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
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
import org.jspecify.annotations.Nullable;

/** The factors of one data set, with their observed summaries, grouped by what they can share. Immutable. */
public final class Sites {
    private static final int MAX_SITES = 100_000;

    private final List<Factor.Simulated> simulated = new ArrayList<>();
    private final List<Factor.Density> densities = new ArrayList<>();
    private final List<Structure.Site> simulatedPlaces = new ArrayList<>();
    private final List<Structure.Site> densityPlaces = new ArrayList<>();
    private final Structure structure;
    private final List<Structure.Site> places;
    private final List<SummaryStatistic> summaries = new ArrayList<>();
    private final List<double[]> observed = new ArrayList<>();
    private final List<Sharing> sharing = new ArrayList<>();
    private final Transcript said;
    private final Map<Integer, double[]> scales;
    private final int[] simulatorOf;
    private final boolean composite;

    /** The sites that share a simulator and a cell, in rising order, and divided by the summary that they use. */
    public record Sharing(Simulator simulator, int cell, int[] sites, List<int[]> bySummary) {}

    /** Asks the model for its factors. Bad data are refused here, before any simulation. */
    public Sites(Model model, JointPrior prior, SummaryStatistic.@Nullable Factory summary, Table data, long seed) {
        structure = Structure.of(prior, data);
        said = new Transcript(Streams.open(Streams.key(seed, "model")));
        places = structure.sites(model, said);
        List<Factor> factors = places.stream().map(Structure.Site::factor).toList();
        if (factors.isEmpty()) {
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
        composite = factors.stream().anyMatch(Factor::isComposite);
        simulatorOf = new int[simulated.size()];
        for (int[] sites : partition(
                IntStream.range(0, simulated()).toArray(),
                i -> List.of(simulated.get(i).simulator(), cell(i)))) {
            Arrays.stream(sites).forEach(i -> simulatorOf[i] = sharing.size());
            sharing.add(new Sharing(
                    simulated.get(sites[0]).simulator(), cell(sites[0]), sites, partition(sites, summaries::get)));
        }
        scales = Spread.byDimension(observed);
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
        return simulated.get(site).label();
    }

    /** The groups and cells of the data, and the theta of each. */
    public Structure structure() {
        return structure;
    }

    public int group(int site) {
        return simulatedPlaces.get(site).group();
    }

    public int cell(int site) {
        return simulatedPlaces.get(site).cell();
    }

    /** Every factor, simulated or not, with its group and its cell. */
    public List<Structure.Site> places() {
        return Collections.unmodifiableList(places);
    }

    /** The group and the cell of each of the {@link #densities}. */
    public List<Structure.Site> densityPlaces() {
        return Collections.unmodifiableList(densityPlaces);
    }

    /** The observed summary. */
    public double[] observed(int site) {
        return observed.get(site);
    }

    /** What scaling divides each component of this site's summary by. */
    public double[] scales(int site) {
        return Objects.requireNonNull(scales.get(observed(site).length));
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

    /** Up to {@code wanted} indices, evenly spread over {@code 0 .. count - 1}. */
    public static int[] spread(int count, int wanted) {
        int taken = Math.min(count, wanted);
        return IntStream.range(0, taken)
                .map(k -> (int) ((k + 0.5) * count / taken))
                .toArray();
    }

    private void add(Factor.Simulated factor, SummaryStatistic summary, Table data) {
        if (factor.observed().length != factor.simulator().length()) {
            throw new InputException(data.source() + ", " + factor.label() + ": the observed chunk has "
                    + factor.observed().length + " values, but the simulator draws "
                    + factor.simulator().length() + ".");
        }
        double[] value = new double[summary.dimension()];
        summary.summarise(factor.observed(), 1, value);
        if (value.length == 0 || !Arrays.stream(value).allMatch(Double::isFinite)) {
            throw new InputException(
                    data.source() + ", " + factor.label() + ": the observed summary is " + Arrays.toString(value)
                            + ", which nothing can match. Correct the data or choose another summary.");
        }
        simulated.add(factor);
        summaries.add(summary);
        observed.add(value);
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
