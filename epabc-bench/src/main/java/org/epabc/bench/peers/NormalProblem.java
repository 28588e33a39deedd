package org.epabc.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.family.StandardNormal;

/** A run of the model {@code normal}, on its working scale: the mean, and the logarithm of the sd. */
record NormalProblem(double[] data, double epsilon, Moments prior) {
    private static final int HALF_GRID = 40;
    private static final double GRID_STEP = 0.2;

    record Moments(double[] mean, double[] sd) {}

    /** The problem that a {@code result.json} answers. */
    static NormalProblem of(JsonNode result) throws IOException {
        JsonNode settings = result.requiredAt("/run/settings");
        Table table = Tables.read(Path.of(settings.required("data").asText()), TableFormat.AUTO);
        double[] mean = law("normal", settings.at("/prior/mean").asText());
        double[] sd = law("lognormal", settings.at("/prior/sd").asText());
        return new NormalProblem(
                table.numbers(table.column(Factors.column(table))),
                result.required("epsilon").asDouble(),
                new Moments(new double[] {mean[0], sd[0]}, new double[] {mean[1], sd[1]}));
    }

    private static double[] law(String name, String text) {
        Matcher law = Pattern.compile(name + "\\((.+),(.+)\\)").matcher(text);
        if (!law.matches()) {
            throw new InputException("this comparison needs the priors mean: normal(m, s) and sd: lognormal(m, s).");
        }
        return new double[] {Double.parseDouble(law.group(1)), Double.parseDouble(law.group(2))};
    }

    /** The moments of the ABC posterior, by quadrature over eight sds to each side of a rough answer. */
    Moments exact(Moments rough) {
        double peak = logPosterior(rough.mean());
        double mass = 0;
        double[] first = new double[2];
        double[] second = new double[2];
        for (int a = -HALF_GRID; a <= HALF_GRID; a++) {
            for (int b = -HALF_GRID; b <= HALF_GRID; b++) {
                double[] offset = {a * GRID_STEP * rough.sd()[0], b * GRID_STEP * rough.sd()[1]};
                double weight = Math.exp(logPosterior(each(j -> rough.mean()[j] + offset[j])) - peak);
                mass += weight;
                for (int j = 0; j < 2; j++) {
                    first[j] += weight * offset[j];
                    second[j] += weight * offset[j] * offset[j];
                }
            }
        }
        double total = mass;
        return new Moments(
                each(j -> rough.mean()[j] + first[j] / total),
                each(j -> Math.sqrt(second[j] / total - Math.pow(first[j] / total, 2))));
    }

    private double logPosterior(double[] theta) {
        double sum = 0;
        for (int j = 0; j < 2; j++) {
            sum -= Math.pow((theta[j] - prior.mean()[j]) / prior.sd()[j], 2) / 2;
        }
        double sd = Math.exp(theta[1]);
        for (double y : data) {
            double gap = Math.abs(y - theta[0]);
            sum += epsilon == 0
                    ? StandardNormal.logDensity(gap / sd) - theta[1]
                    : Math.log(StandardNormal.cdf((epsilon - gap) / sd) - StandardNormal.cdf((-epsilon - gap) / sd));
        }
        return sum;
    }

    static double[] each(IntToDoubleFunction component) {
        return IntStream.range(0, 2).mapToDouble(component).toArray();
    }
}
