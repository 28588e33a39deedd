package org.epabc.extremes.internal.sampler;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;

/**
 * The law of a spectral function that has a given value at one station {@code j}. Values are kept on a scale of the
 * law's own, on which the function is Gaussian: at station {@code i} it is {@code base + scale (pull K_ij + R_i)}. Here
 * {@code K} is {@link Covariance#between}, and {@code R} is what a Gaussian field leaves once its value at {@code j} is
 * taken out. Not thread-safe.
 */
public abstract class SpectralLaw {
    /** The latest function's value at its own station. */
    double height;

    double base;
    double scale;
    double pull;

    /** The law of the Brown-Resnick process, on the scale {@code log y}. */
    public static SpectralLaw logGaussian(Network network) {
        return new LogGaussian(network.farthest());
    }

    /** The law of the extremal-t process, on the scale {@code y^(1 / df)}. */
    public static SpectralLaw student(CorrelationFamily family, ToDoubleFunction<double[]> df) {
        return new Student(family, df);
    }

    abstract void set(double[] theta, Covariance covariance);

    /** Whether {@code R_i} is the increment {@code G_i - G_j}, and not the residual {@code G_i - K_ij G_j}. */
    abstract boolean hasIncrements();

    /** Takes a function whose unit Frechet value at its own station is {@code 1 / arrival}. */
    abstract void start(double arrival, RandomGenerator random);

    abstract double fromFrechet(double y);

    abstract double toFrechet(double value);

    private static final class LogGaussian extends SpectralLaw {
        /** Stations are independent long before this, and the floats still hold it. */
        private static final double LARGEST_SD = 1e15;

        private final double farthest;

        LogGaussian(double farthest) {
            this.farthest = farthest;
        }

        @Override
        void set(double[] theta, Covariance covariance) {
            covariance.setVariogram(theta[0]);
            scale = Math.min(LARGEST_SD, StrictMath.pow(farthest / theta[1], theta[0] / 2));
            pull = scale;
        }

        @Override
        boolean hasIncrements() {
            return true;
        }

        @Override
        void start(double arrival, RandomGenerator random) {
            height = -TabulatedMath.log(arrival);
            base = height;
        }

        @Override
        double fromFrechet(double y) {
            return TabulatedMath.log(y);
        }

        @Override
        double toFrechet(double value) {
            return TabulatedMath.exp(value);
        }
    }

    private static final class Student extends SpectralLaw {
        /** A higher power would magnify the rounding of the Gaussian field, so its fields are NaN. */
        private static final double MOST_DF = 1e5;

        private final CorrelationFamily family;
        private final ToDoubleFunction<double[]> dfOf;
        private double df = 1;
        private double perDf = 1;
        private GammaDraws halfSquares = new GammaDraws(1);

        Student(CorrelationFamily family, ToDoubleFunction<double[]> dfOf) {
            this.family = family;
            this.dfOf = dfOf;
        }

        @Override
        void set(double[] theta, Covariance covariance) {
            covariance.setCorrelation(family, theta[0], theta[1]);
            double asked = dfOf.applyAsDouble(theta);
            halfSquares = new GammaDraws((asked + 1) / 2);
            df = asked <= MOST_DF ? asked : Double.NaN;
            perDf = 1 / df;
        }

        @Override
        boolean hasIncrements() {
            return false;
        }

        /** The Gaussian field's value at the station is the root of a chi-square with {@code df + 1} degrees. */
        @Override
        void start(double arrival, RandomGenerator random) {
            height = fromFrechet(1 / arrival);
            pull = Math.sqrt(2 * halfSquares.next(random));
            scale = height / pull;
        }

        @Override
        double fromFrechet(double y) {
            return TabulatedMath.exp(TabulatedMath.log(y) * perDf);
        }

        @Override
        double toFrechet(double value) {
            return TabulatedMath.exp(df * TabulatedMath.log(value));
        }
    }
}
