package org.epabc.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The prior of a run, read and checked against the model's parameters, the family and the data's labels. */
public final class Priors implements JointPrior {
    private final List<Free> free;
    private final List<Source> sources;
    private final List<Source.Predictor> predictors;
    private final boolean unbounded;
    private final @Nullable String group;
    private final Cut cut;

    private Priors(PriorReader read, @Nullable String group, Cut cut) {
        this.free = List.copyOf(cut.priors());
        this.sources = read.sources();
        this.predictors = read.predictors();
        this.unbounded = read.isUnbounded();
        this.group = group;
        this.cut = cut;
    }

    /** As {@link #parse(PriorSpec, List, Range, Table)}, for a prior with no levels, groups or constraints. */
    public static JointPrior parse(Map<String, ?> written, List<Parameter> parameters, Range familySupport) {
        return parse(PriorSpec.of(written), parameters, familySupport, null);
    }

    /**
     * The joint prior.
     *
     * @param familySupport {@link Range#REAL} or {@link Range#POSITIVE}
     * @param data where the levels come from, or null if there is no table
     * @throws InputException if a prior is missing, malformed or does not suit its parameter or the family
     */
    public static JointPrior parse(
            PriorSpec written, List<Parameter> parameters, Range familySupport, @Nullable Table data) {
        PriorReader read = new PriorReader(written, parameters, familySupport, data);
        List<Inequality> inequalities = written.constraints().stream()
                .flatMap(text -> Constraint.parse(text, read.named()).stream())
                .toList();
        return new Priors(read, written.group(), Cut.of(read.free(), inequalities));
    }

    /** Each law that can be named, such as {@code normal(mean, sd)}. */
    public static List<String> signatures() {
        return Arrays.stream(Form.values()).map(Form::signature).toList();
    }

    /** A prior that suits a range, for messages and starter files. */
    public static String example(Range range) {
        String bounds = Range.open(range.low(), range.high()).toString();
        if (Double.isFinite(range.high() - range.low())) {
            return "uniform" + bounds;
        }
        if (range.low() == 0) {
            return "lognormal(0, 1)";
        }
        return bounds.equals(Range.REAL.toString()) ? "normal(0, 1)" : "truncnormal(0, 1, " + bounds.substring(1);
    }

    @Override
    public List<Free> free() {
        return free;
    }

    @Override
    public List<Source> sources() {
        return sources;
    }

    @Override
    public List<Source.Predictor> predictors() {
        return predictors;
    }

    @Override
    public boolean isUnbounded() {
        return unbounded;
    }

    @Override
    public int[] constrained() {
        return cut.inequalities().stream()
                .flatMapToInt(Inequality::parameters)
                .sorted()
                .distinct()
                .toArray();
    }

    @Override
    public double logMass() {
        return cut.logMass();
    }

    @Override
    public boolean admitsNatural(double[] shared) {
        return cut.admits(shared);
    }

    @Override
    public Optional<String> group() {
        return Optional.ofNullable(group);
    }

    @Override
    public double[] toNatural(double[] working) {
        double[] shared = freeToNatural(working);

        double[] theta = new double[sources.size()];
        for (int j = 0; j < theta.length; j++) {
            theta[j] = sources.get(j).value(shared);
        }
        return theta;
    }

    @Override
    public boolean isCut() {
        return !cut.inequalities().isEmpty();
    }

    @Override
    public boolean admits(double[] working) {
        return !isCut() || cut.admits(freeToNatural(working));
    }

    @Override
    public double logDensity(double[] working) {
        if (!admits(working)) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = 0;
        for (int j = 0; j < working.length; j++) {
            sum += free.get(j).logDensity(working[j]);
        }
        return sum - cut.logMass();
    }
}
