package org.epabc.bench.baseline;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.epabc.result.Result;

/** The posterior mean and standard deviation of each parameter, on the working scale. */
record Answer(double[] mean, double[] sd) {
    static Answer of(Result.Posterior posterior) {
        double[] sd = new double[posterior.mean().length];
        Arrays.setAll(sd, j -> Math.sqrt(posterior.covariance()[j][j]));
        return new Answer(posterior.mean(), sd);
    }

    static Answer ofDraws(double[][] draws) {
        double[] mean = new double[draws[0].length];
        double[] sd = new double[mean.length];
        for (int j = 0; j < mean.length; j++) {
            SummaryStatistics moments = new SummaryStatistics();
            for (double[] draw : draws) {
                moments.addValue(draw[j]);
            }
            mean[j] = moments.getMean();
            sd[j] = moments.getStandardDeviation();
        }
        return new Answer(mean, sd);
    }

    /** The root mean square of the errors of answers from independent seeds. */
    double error(List<Answer> answers) {
        return Math.sqrt(answers.stream()
                .mapToDouble(answer -> Math.pow(error(answer), 2))
                .average()
                .orElseThrow());
    }

    /** The worst, over the parameters, of the error of a mean in these sds and of the log ratio of an sd. */
    double error(Answer other) {
        double worst = 0;
        for (int j = 0; j < mean.length; j++) {
            worst = Math.max(worst, Math.abs(other.mean[j] - mean[j]) / sd[j]);
            worst = Math.max(worst, Math.abs(Math.log(other.sd[j] / sd[j])));
        }
        return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
    }

    String describe() {
        return IntStream.range(0, mean.length)
                .mapToObj(j -> String.format(Locale.ROOT, "%.3f (%.3f)", mean[j], sd[j]))
                .collect(Collectors.joining(" "));
    }
}
