package org.epabc.extremes.internal.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.FastMath;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;

/** The result's note on risk, for some return periods in years. */
public record Risk(List<Double> periods) {
    private static final Range PERIODS = new Range(1, false, 1e6, true);
    private static final int MARGIN_DRAWS = 2000;

    /** The posterior draws behind a joint chance are this many over the stations, since each costs their cube. */
    private static final int DRAWS_TIMES_STATIONS = 30_000;

    private static final int FEWEST_DRAWS = 40;
    private static final int MOST_DRAWS = 200;

    /** Reads the option, or throws {@link InputException}. */
    public static Risk of(List<String> periods) {
        return new Risk(periods.stream().map(Risk::period).distinct().sorted().toList());
    }

    /**
     * Return levels and joint chances, each with its posterior median and 95% interval.
     *
     * @param composite whether the draws are too close together to give an interval
     */
    public Map<String, Object> note(
            Maxima maxima,
            ExtremalFunctionSampler sampler,
            double[][] draws,
            boolean composite,
            RandomGenerator random) {
        Map<String, Object> note = new LinkedHashMap<>();
        note.put(
                "jointBasis",
                "The chance that at least so many stations pass their true level of that return period in one year. "
                        + (composite
                                ? "It has no interval, since a pairwise likelihood's own would be far too narrow."
                                : "Its interval is that of the dependence with the margins plugged in, so it is too narrow"
                                        + " where they were estimated."));
        note.put("joint", joint(sampler, maxima.series().size(), draws, composite, random));
        if (maxima.margins().isFitted()) {
            note.put(
                    "returnLevelBasis",
                    "The level that a station passes once in so many years, on average. Its interval is that of the"
                            + " station's own margin, from its own values alone and under a flat prior.");
            note.put("returnLevels", returnLevels(maxima, random));
        }
        return note;
    }

    private List<Map<String, Object>> joint(
            ExtremalFunctionSampler sampler, int size, double[][] draws, boolean composite, RandomGenerator random) {
        int count = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, DRAWS_TIMES_STATIONS / size));
        double[][][] chances = new double[periods.size()][count][];
        for (int d = 0; d < count; d++) {
            sampler.set(draws[(int) ((long) d * draws.length / count)]);
            JointExceedance storms = new JointExceedance(sampler, size, random);
            for (int t = 0; t < periods.size(); t++) {
                chances[t][d] = storms.atLeast(periods.get(t), random);
            }
        }
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int t = 0; t < periods.size(); t++) {
            for (int k = 1; k <= size; k++) {
                int place = k - 1;
                double[] values = Arrays.stream(chances[t])
                        .mapToDouble(byCount -> byCount[place])
                        .toArray();
                rows.add(row("stations", k, periods.get(t), values, !composite));
            }
        }
        return rows;
    }

    private List<Map<String, Object>> returnLevels(Maxima maxima, RandomGenerator random) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Maxima.Series station : maxima.series()) {
            boolean freeShape = maxima.margins() == Margins.GEV && !station.fitFailed();
            Gev[] laws = new MarginPosterior(station.observed(), station.law(), freeShape).draws(MARGIN_DRAWS, random);
            for (double period : periods) {
                double frechet = -1 / FastMath.log1p(-1 / period);
                double[] levels = Arrays.stream(laws)
                        .mapToDouble(law -> law.fromFrechet(frechet))
                        .toArray();
                rows.add(row("station", station.name(), period, levels, true));
            }
        }
        return rows;
    }

    private static Map<String, Object> row(String key, Object name, double period, double[] values, boolean interval) {
        Percentile percentile = new Percentile();
        percentile.setData(values);
        Map<String, Object> row = new LinkedHashMap<>();
        row.put(key, name);
        row.put("period", period);
        row.put("median", percentile.evaluate(50));
        if (interval) {
            row.put("lower", percentile.evaluate(2.5));
            row.put("upper", percentile.evaluate(97.5));
        }
        return row;
    }

    private static double period(String text) {
        double years = text.strip().matches("\\d+(\\.\\d*)?([eE]\\+?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
        if (!PERIODS.contains(years)) {
            throw new InputException(
                    "The option 'return-periods' has '" + text + "', which is no number of years above 1"
                            + " and up to a million. Give a list such as [10, 100], or [] for no risks.");
        }
        return years;
    }
}
