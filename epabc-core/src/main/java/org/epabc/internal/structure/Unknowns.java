package org.epabc.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.Correlations;
import org.epabc.internal.prior.Effects;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.prior.Source;
import org.epabc.internal.text.Text;

/** The vector {@code x} of all that a fit estimates, with its prior: the free parameters, and then each group's effects. Immutable. */
public final class Unknowns {
    /** The state of a correction takes a few hundred numbers for each. */
    private static final int MOST = 100_000;

    private final JointPrior prior;
    private final List<Coordinate> coordinates = new ArrayList<>();
    private final List<Groups> groups = new ArrayList<>();
    private final int size;

    Unknowns(JointPrior prior, Table data) {
        this.prior = prior;
        prior.free()
                .forEach(free -> coordinates.add(
                        new Coordinate(free, prior.isUnbounded() ? Coordinate.Kind.WORKING : Coordinate.Kind.LOG)));
        int count = coordinates.size();
        for (Source.Predictor predictor : prior.predictors()) {
            predictor.coefficients().forEach(source -> mark(source, Coordinate.Kind.COEFFICIENT));
            for (Effects effects : predictor.effects()) {
                effects.sds().forEach(source -> mark(source, Coordinate.Kind.HYPERPARAMETER));
                markPartial(effects.correlations());
                groups.add(new Groups(
                        effects,
                        effects.labels().apply(data).stream().distinct().toList(),
                        count));
                count += groups.get(groups.size() - 1).size();
            }
        }
        size = count;
        if (size > MOST) {
            throw new InputException("prior: the parameters and the groups' effects make " + Text.count(size)
                    + " unknowns, and the limit is " + Text.count(MOST)
                    + ". Let fewer terms vary, or fit a part of the groups.");
        }
    }

    public int size() {
        return size;
    }

    /** Those of the free parameters, which come first. */
    public List<Coordinate> coordinates() {
        return Collections.unmodifiableList(coordinates);
    }

    public List<Groups> groups() {
        return Collections.unmodifiableList(groups);
    }

    /** The free parameters that constraints name. */
    public int[] constrained() {
        return prior.constrained();
    }

    /** The free parameters in natural units. */
    public double[] toNatural(double[] x) {
        double[] shared = new double[coordinates.size()];
        for (int j = 0; j < shared.length; j++) {
            shared[j] = coordinates.get(j).toNatural(x[j]);
        }
        groups.forEach(each -> each.effects().correlations().fromPartial(shared));
        return shared;
    }

    /** The free parameters on the working scale. */
    public double[] toWorking(double[] x) {
        double[] working = new double[coordinates.size()];
        Arrays.setAll(working, j -> coordinates.get(j).toWorking(x[j]));
        for (Groups each : groups) {
            Correlations correlations = each.effects().correlations();
            double[] shared = correlations.size() > 2 ? toNatural(x) : working;
            for (int j = correlations.index(2, 0); j < correlations.index(correlations.size(), 0); j++) {
                working[j] = prior.free().get(j).toWorking(shared[j]);
            }
        }
        return working;
    }

    /** The standard deviations of the free parameters on the working scale, to first order. */
    public double[] toWorking(double[] x, double[] sd) {
        double[] spread = new double[sd.length];
        Arrays.setAll(
                spread,
                j -> coordinates.get(j).isOnWorkingScale()
                        ? sd[j]
                        : Math.abs(coordinates.get(j).toWorking(x[j] + 1e-3 * sd[j])
                                        - coordinates.get(j).toWorking(x[j]))
                                / 1e-3);
        return spread;
    }

    /** The inverse of {@link #toWorking(double[])}, where there are no correlations. */
    public double[] fromWorking(double[] working) {
        return IntStream.range(0, working.length)
                .mapToDouble(j -> coordinates.get(j).fromWorking(working[j]))
                .toArray();
    }

    public boolean isOnWorkingScale() {
        return coordinates.stream().allMatch(Coordinate::isOnWorkingScale)
                && groups.stream()
                        .allMatch(each -> each.effects().correlations().size() <= 2);
    }

    /** The free parameters from their prior, within its constraints. */
    public double[] draw(RandomGenerator random) {
        double[] x = new double[coordinates.size()];
        do {
            Arrays.setAll(
                    x,
                    j -> coordinates
                            .get(j)
                            .fromWorking(coordinates.get(j).prior().quantile(Math.max(random.nextDouble(), 0x1p-54))));
        } while (prior.isCut() && !prior.admitsNatural(toNatural(x)));
        return x;
    }

    /** The log prior density of the free parameters. Minus infinity outside the constraints. */
    public double logPrior(double[] x) {
        if (prior.isCut() && !prior.admitsNatural(toNatural(x))) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = -prior.logMass();
        for (int j = 0; j < coordinates.size(); j++) {
            sum += coordinates.get(j).logDensity(x[j]);
        }
        return sum;
    }

    /** Whether a cell's eta meets those constraints that it alone decides. */
    public boolean admits(Cell cell, double[] eta) {
        if (!prior.isCut()) {
            return true;
        }
        double[] shared = new double[coordinates.size()];
        Arrays.fill(shared, Double.NaN);
        for (int a = 0; a < eta.length; a++) {
            Cell.Row row = cell.rows().get(a);
            if (!row.isPredictor()) {
                shared[row.unknowns()[0]] = coordinates.get(row.unknowns()[0]).toNatural(eta[a]);
            }
        }
        return prior.admitsNatural(shared);
    }

    /** The groups' own values as users see them: all groups of one coefficient, then those of the next. */
    public List<String> ownNames() {
        return eachOwn(
                (each, k, group) -> each.effects().nameIn(k, each.labels().get(group)));
    }

    /** The unknown behind each of the {@link #ownNames}. */
    public int[] ownUnknowns() {
        return eachOwn((each, k, group) -> each.unknown(group, k)).stream()
                .mapToInt(j -> j)
                .toArray();
    }

    /** The effects that each of the {@link #ownNames} belongs to. */
    public List<Effects> ownEffects() {
        return eachOwn((each, k, group) -> each.effects());
    }

    /** The values of the {@link #ownNames}. */
    public double[] own(double[] x) {
        return shown(x, toNatural(x));
    }

    /** Draws those values from their populations, given the free parameters in natural units. */
    public double[] drawOwn(double[] shared, RandomGenerator random) {
        double[] x = new double[size];
        for (Groups each : groups) {
            double[][] root = each.effects().root(shared);
            double[] z = new double[root.length];
            for (int group = 0; group < each.labels().size(); group++) {
                Arrays.setAll(z, k -> random.nextGaussian());
                for (int k = 0; k < z.length; k++) {
                    x[each.unknown(group, k)] = Vectors.dot(root[k], z);
                }
            }
        }
        return shown(x, shared);
    }

    /** The free parameters in natural units, and after them the effects that give these own values. */
    double[] withEffects(double[] shared, double[] own) {
        double[] values = Arrays.copyOf(shared, size);
        int at = 0;
        for (Groups each : groups) {
            for (int m = 0, count = each.labels().size(); m < each.size(); m++) {
                values[each.unknown(m % count, m / count)] = each.effects().deviation(own[at++], shared);
            }
        }
        return values;
    }

    private double[] shown(double[] x, double[] shared) {
        double[] own = new double[size - coordinates.size()];
        int at = 0;
        for (Groups each : groups) {
            for (int m = 0, count = each.labels().size(); m < each.size(); m++) {
                own[at++] = each.effects().shown(x[each.unknown(m % count, m / count)], shared);
            }
        }
        return own;
    }

    private interface OfOwn<T> {
        T of(Groups groups, int coefficient, int group);
    }

    private <T> List<T> eachOwn(OfOwn<T> function) {
        return groups.stream()
                .flatMap(each -> IntStream.range(0, each.size())
                        .mapToObj(m -> function.of(
                                each,
                                m / each.labels().size(),
                                m % each.labels().size())))
                .toList();
    }

    private void mark(Source source, Coordinate.Kind kind) {
        if (source instanceof Source.Shared shared) {
            coordinates.set(shared.index(), new Coordinate(prior.free().get(shared.index()), kind));
        }
    }

    private void markPartial(Correlations correlations) {
        for (int i = 0; i < correlations.size(); i++) {
            for (int j = 0; j < i; j++) {
                int index = correlations.index(i, j);
                JointPrior.Free partial =
                        correlations.partial(prior.free().get(index).name(), j);
                coordinates.set(index, new Coordinate(partial, Coordinate.Kind.HYPERPARAMETER));
            }
        }
    }
}
