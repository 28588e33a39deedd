package org.epabc.extremes.internal.surface;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.epabc.api.InputException;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.GevDerivatives;
import org.epabc.extremes.internal.margins.GevRegression;

/**
 * Surfaces that maximise the likelihood which treats the stations as independent. They are not, but the years are, so
 * the coefficients' covariance is a sandwich over years. Immutable.
 */
public final class SurfaceFit {
    private static final int FEWEST_YEARS = 5;

    /** One gauge's values, one for each year and NaN where it is missing. */
    public record Series(int place, double[] values) {}

    private final Covariates covariates;
    private final List<Series> series;
    private final double[] years;
    private final int[] owners;
    private final GevRegression likelihood;
    private final GevRegression.Point best;

    /** For each year with data, what it adds to the coefficients' error. */
    private final double[][] influences;

    private final int replicates;
    private final RealMatrix covariance;

    /** Fits the surfaces, or throws {@link InputException}. {@code source} names the data. */
    public SurfaceFit(Covariates covariates, List<Series> series, double[] years, String source) {
        this.covariates = covariates;
        this.series = series;
        this.years = years;
        owners = covariates.owners();
        replicates = (int) IntStream.range(0, years.length)
                .filter(year -> series.stream().anyMatch(gauge -> !Double.isNaN(gauge.values()[year])))
                .count();
        if (replicates < FEWEST_YEARS) {
            throw new InputException(source + " has values in " + replicates + " years, and the errors of surfaces need"
                    + " at least " + FEWEST_YEARS + ". Add years.");
        }
        likelihood = likelihood();
        best = likelihood.at(likelihood
                .maximise(start())
                .orElseThrow(() -> new InputException("The likelihood of the surfaces has no maximum for " + source
                        + ". Check the data for errors, and give the scale and the shape fewer terms.")));
        RealMatrix bread = MatrixUtils.inverse(MatrixUtils.createRealMatrix(best.information()));
        RealMatrix byYear = MatrixUtils.createRealMatrix(scores()).multiply(bread);
        influences = byYear.getData();
        covariance = byYear.transpose().multiply(byYear).scalarMultiply(replicates / (replicates - 1.0));
    }

    public Covariates covariates() {
        return covariates;
    }

    public Gev law(int place, double year) {
        return GevRegression.law(covariates.row(place, year), owners, best.coefficients());
    }

    /** A place's law in each of the data's years, by the year's position among them. */
    public IntFunction<Gev> laws(int place) {
        return year -> law(place, years[year]);
    }

    public double logLikelihood() {
        return best.logLikelihood();
    }

    /** Takeuchi's information criterion, by which surfaces for the same data compare. Lower is better. */
    public double criterion() {
        return 2
                * (covariance
                                .multiply(MatrixUtils.createRealMatrix(best.information()))
                                .getTrace()
                        - logLikelihood());
    }

    /** By parameter and term, the estimate and its standard error, for the columns as they are. */
    public Map<String, Object> note() {
        RealMatrix basis = covariates.basis();
        double[] estimates = basis.operate(best.coefficients());
        RealMatrix errors = basis.multiply(covariance).multiply(basis.transpose());
        Map<String, Map<String, Object>> note = new LinkedHashMap<>();
        for (int j = 0; j < owners.length; j++) {
            note.computeIfAbsent(Formulas.PARAMETERS.get(owners[j]), parameter -> new LinkedHashMap<>())
                    .put(
                            covariates.names().get(j),
                            Map.of("estimate", estimates[j], "se", Math.sqrt(errors.getEntry(j, j))));
        }
        return new LinkedHashMap<>(note);
    }

    double[] coefficients() {
        return best.coefficients();
    }

    /** The coefficients for a record with these margins and gaps, and with these unit Frechet fields year after year. */
    Optional<double[]> refit(double[] fields) {
        double[] values = new double[likelihood.values().length];
        for (int j = 0, i = 0; j < series.size(); j++) {
            for (int year = 0; year < years.length; year++) {
                if (!Double.isNaN(series.get(j).values()[year])) {
                    Gev law = GevRegression.law(likelihood.rows()[i], owners, coefficients());
                    values[i++] = law.fromFrechet(fields[year * series.size() + j]);
                }
            }
        }
        return new GevRegression(values, likelihood.rows(), owners).maximise(coefficients());
    }

    List<Series> series() {
        return series;
    }

    public double[] years() {
        return years;
    }

    /** The number of years with data. */
    int replicates() {
        return replicates;
    }

    double[] influence(int year) {
        return influences[year];
    }

    RealMatrix covariance() {
        return covariance;
    }

    private GevRegression likelihood() {
        double[] values = series.stream()
                .flatMapToDouble(gauge -> Arrays.stream(gauge.values()))
                .filter(y -> !Double.isNaN(y))
                .toArray();
        double[][] rows = new double[values.length][];
        int i = 0;
        for (Series gauge : series) {
            for (int year = 0; year < years.length; year++) {
                if (!Double.isNaN(gauge.values()[year])) {
                    rows[i++] = covariates.row(gauge.place(), years[year]);
                }
            }
        }
        return new GevRegression(values, rows, owners);
    }

    /** Gumbel's law by moments, with least squares for the location and one scale everywhere. */
    private double[] start() {
        double[] values = likelihood.values();
        double[] means = leastSquares(0, values);
        double[] residuals = new double[values.length];
        Arrays.setAll(
                residuals,
                i -> values[i]
                        - GevRegression.law(likelihood.rows()[i], owners, means).location());
        Gev law = Gev.byMoments(0, Math.sqrt(StatUtils.sumSq(residuals) / values.length));
        double[] scales = new double[values.length];
        Arrays.fill(scales, law.scale());
        double[] start = MathArrays.ebeAdd(
                leastSquares(
                        0, Arrays.stream(values).map(y -> y + law.location()).toArray()),
                leastSquares(1, scales));
        if (law.scale() > 0
                && Arrays.stream(likelihood.rows())
                        .anyMatch(row -> !(GevRegression.law(row, owners, start).scale() > 0))) {
            throw new InputException("The option 'scale': this formula makes the scale 0 or negative at some stations."
                    + " Give it an intercept.");
        }
        return start;
    }

    /** Coefficients of one parameter that fit these targets, among zeros for the other parameters. */
    private double[] leastSquares(int parameter, double[] targets) {
        int from =
                (int) Arrays.stream(owners).filter(owner -> owner < parameter).count();
        int size =
                (int) Arrays.stream(owners).filter(owner -> owner == parameter).count();
        double[][] gram = new double[size][size];
        double[] sums = new double[size];
        for (int i = 0; i < targets.length; i++) {
            double[] row = likelihood.rows()[i];
            for (int j = 0; j < size; j++) {
                sums[j] += row[from + j] * targets[i];
                for (int k = 0; k < size; k++) {
                    gram[j][k] += row[from + j] * row[from + k];
                }
            }
        }
        double[] own = new QRDecomposition(MatrixUtils.createRealMatrix(gram))
                .getSolver()
                .solve(MatrixUtils.createRealVector(sums))
                .toArray();
        double[] all = new double[owners.length];
        System.arraycopy(own, 0, all, from, size);
        return all;
    }

    /** Each year's gradient. */
    private double[][] scores() {
        double[][] scores = new double[years.length][owners.length];
        GevDerivatives one = new GevDerivatives();
        for (Series gauge : series) {
            for (int year = 0; year < years.length; year++) {
                if (!Double.isNaN(gauge.values()[year])) {
                    double[] row = covariates.row(gauge.place(), years[year]);
                    Gev law = GevRegression.law(row, owners, best.coefficients());
                    one.at(gauge.values()[year], law.location(), law.scale(), law.shape());
                    for (int j = 0; j < owners.length; j++) {
                        scores[year][j] += row[j] * one.gradient[owners[j]];
                    }
                }
            }
        }
        return scores;
    }
}
