package org.epabc.bench.peers;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.peers.NormalProblem.Moments;
import org.epabc.internal.cli.output.Digits;

/** One side's answer to a {@link NormalProblem}, and its time. */
record NormalFit(double seconds, Moments posterior) {
    static NormalFit of(double seconds, JsonNode posterior) {
        double[] mean =
                NormalProblem.each(j -> posterior.requiredAt("/mean/" + j).asDouble());
        double[] sd = NormalProblem.each(j ->
                Math.sqrt(posterior.requiredAt("/covariance/" + j + "/" + j).asDouble()));
        return new NormalFit(seconds, new Moments(mean, sd));
    }

    /** From the two means and the two sds that a peer printed. */
    static NormalFit of(double seconds, double[] printed) {
        return new NormalFit(seconds, new Moments(Arrays.copyOf(printed, 2), Arrays.copyOfRange(printed, 2, 4)));
    }

    static double[] numbers(String output) {
        return Arrays.stream(output.strip().split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    static void addRow(Printout table, String name, List<NormalFit> fits, Moments exact) {
        table.row(
                name,
                Sample.of(fits, NormalFit::seconds),
                rootMeanSquare(fits, fit -> j -> (fit.mean()[j] - exact.mean()[j]) / exact.sd()[j]),
                rootMeanSquare(fits, fit -> j -> fit.sd()[j] / exact.sd()[j] - 1));
    }

    /** Over seeds and parameters. */
    private static String rootMeanSquare(List<NormalFit> fits, Function<Moments, IntToDoubleFunction> error) {
        double meanSquare = fits.stream()
                .flatMapToDouble(fit -> Arrays.stream(NormalProblem.each(error.apply(fit.posterior()))))
                .map(value -> value * value)
                .average()
                .orElseThrow();
        return Digits.significant(Math.sqrt(meanSquare), 2);
    }
}
