package org.epabc.extremes.internal.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;

/** The result's note on risk, for some return periods in years. */
public record Risk(List<Double> periods) {
    private static final Range PERIODS = new Range(1, false, 1e6, true);

    /** The posterior draws behind a joint chance. Each costs the cube of the stations. */
    private static final int DRAWS = 48;

    private static final double NORMAL_QUANTILE = 1.96;

    /** Reads the option, or throws {@link InputException}. */
    public static Risk of(List<String> periods) {
        return new Risk(periods.stream().map(Risk::period).distinct().sorted().toList());
    }

    /** Return levels and joint chances, each with its median and 95% interval. */
    public Map<String, Object> note(
            Maxima maxima, ExtremalFunctionSampler sampler, double[][] draws, RandomGenerator random) {
        Map<String, Object> note = new LinkedHashMap<>();
        note.put(
                "jointBasis",
                "The chance that at least so many stations pass their true level of that return period in one year."
                        + " Its interval follows from the posterior, adjusted if the run was.");
        note.put("joint", joint(sampler, maxima.series().size(), draws, random));
        if (maxima.margins().isFitted()) {
            sampler.set(medians(draws));
            Supplier<double[]> records = () -> {
                double[] fields =
                        new double[maxima.years().size() * maxima.series().size()];
                sampler.draw(random, maxima.years().size(), fields, 0);
                return fields;
            };
            note.putAll(new ReturnLevels(maxima, periods).note(records, random));
        }
        return note;
    }

    /** {@code band} is the lower bound, the median and the upper bound. */
    static Map<String, Object> row(String key, Object name, double period, double[] band) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put(key, name);
        row.put("period", period);
        row.put("median", band[1]);
        row.put("lower", band[0]);
        row.put("upper", band[2]);
        return row;
    }

    private List<Map<String, Object>> joint(
            ExtremalFunctionSampler sampler, int size, double[][] draws, RandomGenerator random) {
        double[][][] chances = new double[periods.size()][DRAWS][];
        for (int d = 0; d < DRAWS; d++) {
            sampler.set(draws[(int) ((long) d * draws.length / DRAWS)]);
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
                rows.add(row("stations", k, periods.get(t), band(values)));
            }
        }
        return rows;
    }

    /**
     * The cube root of a small chance is nearly normal, as Wilson and Hilferty found for Gamma laws. Its mean and sd
     * give the bounds as precisely as percentiles would from three times the draws.
     */
    private static double[] band(double[] chances) {
        double[] roots = Arrays.stream(chances).map(FastMath::cbrt).toArray();
        double mean = StatUtils.mean(roots);
        double reach = NORMAL_QUANTILE * Math.sqrt(StatUtils.variance(roots));
        return DoubleStream.of(Math.max(0, mean - reach), mean, Math.min(1, mean + reach))
                .map(root -> root * root * root)
                .toArray();
    }

    private static double[] medians(double[][] draws) {
        return IntStream.range(0, draws[0].length)
                .mapToDouble(j -> StatUtils.percentile(
                        Arrays.stream(draws).mapToDouble(draw -> draw[j]).toArray(), 50))
                .toArray();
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
