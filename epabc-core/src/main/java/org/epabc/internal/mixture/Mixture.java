package org.epabc.internal.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/** A mixture of Gaussians. Each component has its own centre, so that none loses digits. Immutable. */
public final class Mixture {

    /** A component that has less than this of the density between it and another is apart from it. */
    private static final double VALLEY = 0.03;

    private static final double LEAST_MODE = 0.02;

    private final List<Component> components;

    /** A group of components that no valley divides, with the mean of its heaviest. */
    public record Mode(double[] centre, double mass) {}

    /** {@code logHeight} is the log of the weight times the density at the mean. */
    public record Component(double weight, MultiNormal normal, double logHeight) {
        public Component(double weight, MultiNormal normal) {
            this(weight, normal, Math.log(weight) + normal.logHeight());
        }
    }

    public Mixture(List<Component> components) {
        this.components = List.copyOf(components);
    }

    public static Mixture of(MultiNormal normal) {
        return new Mixture(List.of(new Component(1, normal)));
    }

    public static Mixture of(double[] mean, double[][] covariance) {
        return of(MultiNormal.of(mean, covariance).orElseThrow(LostInRounding::new));
    }

    public List<Component> components() {
        return components;
    }

    public int dimension() {
        return components.get(0).normal().dimension();
    }

    /** The number of components. */
    public int size() {
        return components.size();
    }

    /** The Gaussian with this mixture's moments. */
    public MultiNormal moments() {
        if (size() == 1) {
            return components.get(0).normal();
        }
        double[][] means = components.stream().map(each -> each.normal().mean()).toArray(double[][]::new);
        double[] weights = components.stream().mapToDouble(Component::weight).toArray();
        double[] mean = SmallMatrices.mean(means, weights);
        double[][] covariance = SmallMatrices.covariance(means, weights, mean);
        for (Component each : components) {
            covariance =
                    SmallMatrices.add(covariance, each.weight(), each.normal().covariance());
        }
        return MultiNormal.of(mean, covariance).orElseThrow(LostInRounding::new);
    }

    /** The heaviest component alone. */
    public Mixture heaviest() {
        return of(Collections.max(components, Comparator.comparingDouble(Component::weight))
                .normal());
    }

    /** The modes that hold a share of the mass that matters, heaviest first. */
    public List<Mode> modes() {
        List<Component> left = new ArrayList<>(components);
        left.sort(Comparator.comparingDouble(Component::weight).reversed());
        List<Mode> modes = new ArrayList<>();
        while (!left.isEmpty()) {
            List<Component> joined = new ArrayList<>(List.of(left.remove(0)));
            for (int k = 0; k < joined.size(); k++) {
                double[] one = joined.get(k).normal().mean();
                List<Component> near = left.stream()
                        .filter(other -> !isValleyBetween(one, other.normal().mean()))
                        .toList();
                joined.addAll(near);
                left.removeAll(near);
            }
            modes.add(new Mode(
                    joined.get(0).normal().mean(),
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

    /** This mixture with weight {@code 1 - share} and the other with weight {@code share}. */
    public Mixture with(double share, Mixture other) {
        List<Component> both = new ArrayList<>();
        components.forEach(each -> both.add(new Component((1 - share) * each.weight(), each.normal())));
        other.components.forEach(each -> both.add(new Component(share * each.weight(), each.normal())));
        return new Mixture(both);
    }

    /** This mixture with every covariance multiplied by {@code factor}. */
    public Mixture widened(double factor) {
        List<Component> wider = new ArrayList<>();
        components.forEach(
                each -> wider.add(new Component(each.weight(), each.normal().widened(factor))));
        return new Mixture(wider);
    }

    /** Each component cut into pieces that lie along its longest axis, which is where a ridge bends. */
    public Mixture split(int count) {
        List<Component> pieces = new ArrayList<>();
        for (Component whole : components) {
            double[] axis = longestAxis(whole.normal().covariance());
            for (int k = 0; k < count; k++) {
                double[] mean =
                        Vectors.add(whole.normal().mean(), 1.5 * StandardNormal.quantile((k + 0.5) / count), axis);
                pieces.add(new Component(
                        whole.weight() / count,
                        new MultiNormal(mean, whole.normal().root())));
            }
        }
        return new Mixture(pieces);
    }

    /** Weighted EM from this mixture. Each starting covariance counts as a few points, so no component collapses. */
    public Mixture fit(WeightedSample sample) {
        return new MixtureFit(sample).from(this);
    }

    public double logDensity(double[] point) {
        double[] terms = new double[size()];
        return terms(point, new double[point.length], terms) + Math.log(Vectors.sum(terms));
    }

    /** Sets each component's term of the density over the largest, and returns the log of that. */
    private double terms(double[] point, double[] z, double[] terms) {
        double top = -Double.MAX_VALUE;
        for (int k = 0; k < terms.length; k++) {
            Component own = components.get(k);
            terms[k] = own.logHeight() - own.normal().squares(point, z) / 2;
            top = terms[k] > top ? terms[k] : top;
        }
        for (int k = 0; k < terms.length; k++) {
            terms[k] = terms[k] == top ? 1 : terms[k] < top - 20 ? 0 : Math.exp(terms[k] - top);
        }
        return top;
    }

    /** The squared distance from the nearest component, in its own standard deviations. */
    public double squaredDistance(double[] point) {
        double least = Double.POSITIVE_INFINITY;
        double[] z = new double[point.length];
        for (Component each : components) {
            least = Math.min(least, each.normal().squares(point, z));
        }
        return least;
    }

    /** Draws from points of the unit cube. Components take successive runs of them, whose borders {@code shift} in [0, 1) makes random. */
    public double[][] draw(double[][] unit, double shift) {
        double[][] points = new double[unit.length][];
        double[] z = new double[dimension()];
        double cumulative = 0;
        for (int k = 0, m = 0; k < size(); k++) {
            cumulative += components.get(k).weight();
            for (; m < unit.length && (m + shift < cumulative * unit.length || k == size() - 1); m++) {
                for (int j = 0; j < z.length; j++) {
                    z[j] = StandardNormal.quantile(unit[m][j]);
                }
                points[m] = components.get(k).normal().at(z);
            }
        }
        return points;
    }

    public double[] draw(RandomGenerator random) {
        int k = 0;
        for (double left = random.nextDouble();
                k < size() - 1 && left >= components.get(k).weight();
                k++) {
            left -= components.get(k).weight();
        }
        return components.get(k).normal().draw(random);
    }

    /** One standard deviation along the leading eigenvector of the correlation matrix, by power iteration. */
    private static double[] longestAxis(double[][] covariance) {
        double[] sd = Vectors.sds(covariance);
        double[] direction = new double[sd.length];
        Arrays.setAll(direction, j -> 1.0 / (j + 1));
        double eigenvalue = 1;
        for (int step = 0; step < 50; step++) {
            for (int j = 0; j < sd.length; j++) {
                direction[j] /= sd[j];
            }
            double[] image = SmallMatrices.times(covariance, direction);
            for (int j = 0; j < sd.length; j++) {
                image[j] /= sd[j];
            }
            eigenvalue = Math.sqrt(Vectors.dot(image, image));
            direction = Vectors.scale(image, 1 / eigenvalue);
        }
        for (int j = 0; j < sd.length; j++) {
            direction[j] *= sd[j] * Math.sqrt(eigenvalue);
        }
        return direction;
    }
}
