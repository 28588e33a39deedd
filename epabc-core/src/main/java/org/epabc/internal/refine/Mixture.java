package org.epabc.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.result.Result;

/** A mixture of Gaussians, as a proposal. Each component has its own centre, so that none loses digits. Immutable. */
final class Mixture {
    private static final int EM_STEPS = 15;

    private final List<Component> components;

    /** {@code lambda} is the natural parameter of the Gaussian about {@code mean}. */
    private record Component(
            double weight,
            double[] mean,
            double[][] covariance,
            Gaussian family,
            double[] lambda,
            double logPartition) {
        static Component of(double weight, double[] mean, double[][] covariance) {
            Gaussian family = new Gaussian(mean.length);
            double[] lambda = centred(family, covariance);
            return new Component(weight, mean, covariance, family, lambda, family.logPartition(lambda));
        }

        Component widened(double share, double factor) {
            return of(
                    share * weight,
                    mean,
                    Arrays.stream(covariance)
                            .map(row -> Vectors.scale(row, factor))
                            .toArray(double[][]::new));
        }

        /** The log of the weight times the density. */
        double log(double[] point) {
            double[] t = new double[family.size()];
            double[] x = Vectors.add(point, -1, mean);
            family.statistics(x, t);
            return Math.log(weight) + family.logBase(x) + Vectors.dot(lambda, t) - logPartition;
        }
    }

    private Mixture(List<Component> components) {
        this.components = components;
    }

    static Mixture of(double[] mean, double[][] covariance) {
        return new Mixture(List.of(Component.of(1, mean, covariance)));
    }

    /** This mixture with weight {@code 1 - share} and the other with weight {@code share}. */
    Mixture with(double share, Mixture other) {
        return new Mixture(Stream.concat(
                        components.stream().map(component -> component.widened(1 - share, 1)),
                        other.components.stream().map(component -> component.widened(share, 1)))
                .toList());
    }

    /** This mixture with every covariance multiplied by {@code factor}. */
    Mixture widened(double factor) {
        return new Mixture(components.stream()
                .map(component -> component.widened(1, factor))
                .toList());
    }

    /** Each component cut into parts that lie along its longest axis, which is where a ridge bends. */
    Mixture split(int parts) {
        List<Component> pieces = new ArrayList<>();
        for (Component whole : components) {
            double[] axis = longestAxis(whole.covariance());
            for (int k = 0; k < parts; k++) {
                double[] mean = Vectors.add(whole.mean(), 1.5 * StandardNormal.quantile((k + 0.5) / parts), axis);
                pieces.add(Component.of(whole.weight() / parts, mean, whole.covariance()));
            }
        }
        return new Mixture(pieces);
    }

    /** Weighted EM from this mixture. Each starting covariance counts as a few points, so no component collapses. */
    Mixture fit(WeightedSample sample) {
        double size = sample.effectiveSize();
        double strength = 2.0 * (components.get(0).mean().length + 1);
        Mixture current = this;
        for (int step = 0; step < EM_STEPS; step++) {
            double[] totals = Arrays.stream(sample.points())
                    .mapToDouble(current::logDensity)
                    .toArray();
            List<Component> next = new ArrayList<>();
            for (int k = 0; k < components.size(); k++) {
                Component old = current.components.get(k);
                double[] weights = new double[totals.length];
                Arrays.setAll(weights, m -> sample.weights()[m] * Math.exp(old.log(sample.points()[m]) - totals[m]));
                double mass = Arrays.stream(weights).sum();
                double trust = mass * size / (mass * size + strength);
                Result.Posterior moments = new WeightedSample(
                                sample.points(), Vectors.scale(weights, 1 / Math.max(mass, Double.MIN_NORMAL)))
                        .moments();
                double[][] start = components.get(k).covariance();
                double[][] covariance = new double[start.length][];
                Arrays.setAll(
                        covariance,
                        j -> Vectors.add(Vectors.scale(start[j], 1 - trust), trust, moments.covariance()[j]));
                next.add(Component.of(
                        (mass * size + 1) / (size + components.size()),
                        mass * size > 1e-3 ? moments.mean() : old.mean(),
                        covariance));
            }
            current = new Mixture(next);
        }
        return current;
    }

    double logDensity(double[] point) {
        return components.stream()
                .mapToDouble(component -> component.log(point))
                .reduce(Double.NEGATIVE_INFINITY, Vectors::logSum);
    }

    /** Draws from points of the unit cube. Components take successive runs of them, whose borders {@code shift} in [0, 1) makes random. */
    double[][] draw(double[][] unit, double shift) {
        double[][] points = new double[unit.length][];
        double cumulative = 0;
        for (int k = 0, m = 0; k < components.size(); k++) {
            Component component = components.get(k);
            cumulative += component.weight();
            ExponentialFamily.Transport transport = component.family().transport(component.lambda());
            for (; m < unit.length && (m + shift < cumulative * unit.length || k == components.size() - 1); m++) {
                double[] x = new double[unit[m].length];
                transport.apply(unit[m], x);
                points[m] = Vectors.add(component.mean(), 1, x);
            }
        }
        return points;
    }

    /** The natural parameter of mean zero. The family's moments are the mean, then the lower triangle row by row. */
    private static double[] centred(Gaussian family, double[][] covariance) {
        DoubleStream triangle = IntStream.range(0, covariance.length)
                .boxed()
                .flatMapToDouble(j -> Arrays.stream(covariance[j], 0, j + 1));
        return family.toNatural(DoubleStream.concat(Arrays.stream(new double[covariance.length]), triangle)
                        .toArray())
                .orElseThrow();
    }

    /** One standard deviation along the leading eigenvector of the correlation matrix, by power iteration. */
    private static double[] longestAxis(double[][] covariance) {
        double[] sd = Vectors.sds(covariance);
        double[] direction =
                IntStream.range(0, sd.length).mapToDouble(j -> 1.0 / (j + 1)).toArray();
        double eigenvalue = 1;
        for (int step = 0; step < 50; step++) {
            double[] scaled = new double[sd.length];
            for (int j = 0; j < sd.length; j++) {
                scaled[j] = direction[j] / sd[j];
            }
            double[] image = IntStream.range(0, sd.length)
                    .mapToDouble(j -> Vectors.dot(covariance[j], scaled) / sd[j])
                    .toArray();
            eigenvalue = Math.sqrt(Vectors.dot(image, image));
            direction = Vectors.scale(image, 1 / eigenvalue);
        }
        for (int j = 0; j < sd.length; j++) {
            direction[j] *= sd[j] * Math.sqrt(eigenvalue);
        }
        return direction;
    }
}
