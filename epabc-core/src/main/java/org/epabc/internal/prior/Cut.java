package org.epabc.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.text.Suggestions;

/**
 * Independent priors, cut to inequalities.
 *
 * @param priors with the location and spread that the cut leaves each, from which EP starts
 * @param logMass the log of the probability that the priors give to the inequalities
 */
record Cut(List<FreePrior> priors, List<Inequality> inequalities, double logMass) {
    private static final int BATCH = 1 << 15;
    private static final int MOST_POINTS = 1 << 20;
    /** So many points inside give the log mass to 0.02 or better. */
    private static final int ENOUGH_INSIDE = 2500;

    private static final double LEAST_MASS = 1e-4;

    /** Measures the cut on points that do not depend on the run's seed, so that every run has the same prior. */
    static Cut of(List<FreePrior> priors, List<Inequality> inequalities) {
        if (inequalities.isEmpty()) {
            return new Cut(priors, inequalities, 0);
        }
        int[] involved = inequalities.stream()
                .flatMapToInt(Inequality::parameters)
                .distinct()
                .sorted()
                .toArray();
        Cut unmeasured = new Cut(priors, inequalities, 0);
        Sobol.Cursor cursor = Sobol.of(involved.length).from(0, 0);
        List<double[]> inside = new ArrayList<>();
        int points = 0;
        while (inside.size() < ENOUGH_INSIDE && points < MOST_POINTS) {
            unmeasured.sample(cursor, involved, inside);
            points += BATCH;
            if (inside.size() < LEAST_MASS * points) {
                throw unmeasured.empty();
            }
        }
        List<FreePrior> cut = new ArrayList<>(priors);
        for (int k = 0; k < involved.length; k++) {
            cut.set(involved[k], narrowed(priors.get(involved[k]), inside, k));
        }
        return new Cut(cut, inequalities, Math.log((double) inside.size() / points));
    }

    boolean admits(double[] natural) {
        for (Inequality inequality : inequalities) {
            if (!inequality.holds(natural)) {
                return false;
            }
        }
        return true;
    }

    private void sample(Sobol.Cursor cursor, int[] involved, List<double[]> inside) {
        double[] point = new double[involved.length];
        double[] natural = new double[priors.size()];
        for (int m = 0; m < BATCH; m++) {
            cursor.next(point);
            for (int k = 0; k < involved.length; k++) {
                FreePrior prior = priors.get(involved[k]);
                point[k] = prior.quantile(point[k]);
                natural[involved[k]] = prior.toNatural(point[k]);
            }
            if (admits(natural)) {
                inside.add(point.clone());
            }
        }
    }

    /** The median, and the variance of the normal law with the same central 68%. */
    private static FreePrior narrowed(FreePrior prior, List<double[]> inside, int k) {
        double[] values = inside.stream().mapToDouble(point -> point[k]).toArray();
        Arrays.sort(values);
        int tail = (int) (StandardNormal.cdf(-1) * values.length);
        double spread = (values[values.length - 1 - tail] - values[tail]) / 2;
        return prior.withMoments(values[values.length / 2], spread * spread);
    }

    private InputException empty() {
        return new InputException("constraints: the priors give next to no probability to "
                + inequalities.stream()
                        .map(inequality -> Suggestions.quote(inequality.text()))
                        .distinct()
                        .collect(Collectors.joining(" and "))
                + ". Check the direction of each inequality, or move the priors to where it holds.");
    }
}
