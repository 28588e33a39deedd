package org.epabc.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.result.Result;

/** A mixture of Gaussians, as a proposal. Each component has its own centre, so that none loses digits. Immutable. */
public final class Mixture {
    private static final int EM_STEPS = 15;

    private final List<Component> components;

    /** A part that has less than this of the density between it and another is apart from it. */
    private static final double VALLEY = 0.03;

    private static final double LEAST_MODE = 0.02;

    /** A group of parts that no valley divides, with the mean of its heaviest. */
    public record Mode(double[] centre, double mass) {}

    /** {@code root} is the lower Cholesky factor, and {@code logHeight} the log of the weight times the density at the mean. */
    private record Component(double weight, double[] mean, double[][] covariance, double[][] root, double logHeight) {
        static Component of(double weight, double[] mean, double[][] covariance) {
            DMatrixRMaj matrix = new DMatrixRMaj(covariance);
            if (!new CholeskyDecompositionInner_DDRM(true).decompose(matrix)) {
                throw new IllegalArgumentException("a covariance must be positive definite");
            }
            double[][] root = matrix.get2DData();
            double logVolume = IntStream.range(0, mean.length)
                    .mapToDouble(j -> Math.log(root[j][j] * Math.sqrt(2 * Math.PI)))
                    .sum();
            return new Component(weight, mean, covariance, root, Math.log(weight) - logVolume);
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
            double[] z = new double[mean.length];
            double squares = 0;
            for (int j = 0; j < z.length; j++) {
                double rest = point[j] - mean[j];
                for (int k = 0; k < j; k++) {
                    rest -= root[j][k] * z[k];
                }
                z[j] = rest / root[j][j];
                squares += z[j] * z[j];
            }
            return logHeight - squares / 2;
        }

        double[] at(double[] unit) {
            double[] z = Arrays.stream(unit).map(StandardNormal::quantile).toArray();
            double[] point = new double[z.length];
            Arrays.setAll(point, j -> mean[j] + Vectors.dot(root[j], z));
            return point;
        }
    }

    private Mixture(List<Component> components) {
        this.components = components;
    }

    public int dimension() {
        return components.get(0).mean().length;
    }

    /** The number of components. */
    public int size() {
        return components.size();
    }

    /** One component at each of the centres, all with this covariance. */
    static Mixture at(List<double[]> centres, double[][] covariance) {
        return new Mixture(centres.stream()
                .map(centre -> Component.of(1.0 / centres.size(), centre, covariance))
                .toList());
    }

    /** The modes that hold a share of the mass that matters, heaviest first. */
    public List<Mode> modes() {
        List<Component> left = new ArrayList<>(components);
        left.sort(Comparator.comparingDouble(Component::weight).reversed());
        List<Mode> modes = new ArrayList<>();
        while (!left.isEmpty()) {
            List<Component> joined = new ArrayList<>(List.of(left.remove(0)));
            for (int k = 0; k < joined.size(); k++) {
                Component one = joined.get(k);
                List<Component> near = left.stream()
                        .filter(other -> !isValleyBetween(one.mean(), other.mean()))
                        .toList();
                joined.addAll(near);
                left.removeAll(near);
            }
            modes.add(new Mode(
                    joined.get(0).mean(),
                    joined.stream().mapToDouble(Component::weight).sum()));
        }
        return modes.stream()
                .filter(mode -> mode.mass() >= LEAST_MODE)
                .sorted(Comparator.comparingDouble(Mode::mass).reversed())
                .toList();
    }

    private boolean isValleyBetween(double[] a, double[] b) {
        double lowest = Math.log(VALLEY) + Math.min(logDensity(a), logDensity(b));
        return IntStream.range(1, 16)
                .anyMatch(k -> logDensity(Vectors.add(a, k / 16.0, Vectors.add(b, -1, a))) < lowest);
    }

    public static Mixture of(double[] mean, double[][] covariance) {
        return new Mixture(List.of(Component.of(1, mean, covariance)));
    }

    public static Mixture independent(double[] mean, double[] variances) {
        double[][] covariance = new double[mean.length][mean.length];
        IntStream.range(0, mean.length).forEach(j -> covariance[j][j] = variances[j]);
        return of(mean, covariance);
    }

    /** This mixture with weight {@code 1 - share} and the other with weight {@code share}. */
    public Mixture with(double share, Mixture other) {
        return new Mixture(Stream.concat(
                        components.stream().map(component -> component.widened(1 - share, 1)),
                        other.components.stream().map(component -> component.widened(share, 1)))
                .toList());
    }

    /** This mixture with every covariance multiplied by {@code factor}. */
    public Mixture widened(double factor) {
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

    public double logDensity(double[] point) {
        double sum = components.get(0).log(point);
        for (int k = 1; k < components.size(); k++) {
            sum = Vectors.logSum(sum, components.get(k).log(point));
        }
        return sum;
    }

    /** Draws from points of the unit cube. Components take successive runs of them, whose borders {@code shift} in [0, 1) makes random. */
    public double[][] draw(double[][] unit, double shift) {
        double[][] points = new double[unit.length][];
        double cumulative = 0;
        for (int k = 0, m = 0; k < components.size(); k++) {
            Component component = components.get(k);
            cumulative += component.weight();

            for (; m < unit.length && (m + shift < cumulative * unit.length || k == components.size() - 1); m++) {
                points[m] = component.at(unit[m]);
            }
        }
        return points;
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
