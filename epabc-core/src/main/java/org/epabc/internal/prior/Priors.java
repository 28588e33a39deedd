package org.epabc.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.internal.text.Suggestions;

/** Reads the priors of a run, and checks them against the model's parameters and the family. */
public final class Priors implements JointPrior {
    /** A Gaussian approximation then has 495 moments, and simulations cannot estimate many more. */
    private static final int MAX_FREE = 30;

    private final List<Free> free;
    private final int[] positions;
    private final double[] fixed;

    private Priors(List<Free> free, int[] positions, double[] fixed) {
        this.free = List.copyOf(free);
        this.positions = positions;
        this.fixed = fixed;
    }

    /**
     * The joint prior.
     *
     * @param written each parameter's prior, such as {@code normal(0, 1)}
     * @param familySupport {@link Range#REAL} or {@link Range#POSITIVE}
     * @throws InputException if a prior is missing, malformed or does not suit its parameter or the family
     */
    public static JointPrior parse(Map<String, String> written, List<Parameter> parameters, Range familySupport) {
        checkNames(written, parameters);
        List<Free> free = new ArrayList<>();
        IntStream.Builder positions = IntStream.builder();
        double[] fixed = new double[parameters.size()];
        for (int j = 0; j < fixed.length; j++) {
            Parameter parameter = parameters.get(j);
            Formula formula = Formula.parse(parameter.name(), Objects.requireNonNull(written.get(parameter.name())));
            if (formula.form() == Form.FIXED) {
                fixed[j] = fixedValue(formula, parameter);
            } else {
                free.add(freePrior(formula, parameter, familySupport));
                positions.add(j);
            }
        }
        checkCount(free.size());
        return new Priors(free, positions.build().toArray(), fixed);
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
    public double[] toNatural(double[] working) {
        double[] theta = fixed.clone();
        for (int j = 0; j < positions.length; j++) {
            theta[positions[j]] = free.get(j).toNatural(working[j]);
        }
        return theta;
    }

    private static void checkNames(Map<String, String> written, List<Parameter> parameters) {
        List<String> names = parameters.stream().map(Parameter::name).toList();
        for (String name : written.keySet()) {
            if (!names.contains(name)) {
                throw new InputException("prior." + name + ": " + Suggestions.unknown("parameter", name, names));
            }
        }
        List<Parameter> missing = parameters.stream()
                .filter(parameter -> written.get(parameter.name()) == null)
                .toList();
        if (!missing.isEmpty()) {
            throw new InputException("prior: there is no prior for "
                    + missing.stream()
                            .map(parameter -> "'" + parameter.name() + "'")
                            .collect(Collectors.joining(", "))
                    + ". Give each parameter one, such as '" + missing.get(0).name() + ": "
                    + example(missing.get(0).range()) + "', or hold it constant with fixed(value).");
        }
    }

    private static void checkCount(int free) {
        if (free == 0) {
            throw new InputException(
                    "prior: every parameter is fixed, so there is nothing to estimate. Give at least one a distribution.");
        }
        if (free > MAX_FREE) {
            throw new InputException("prior: " + free + " parameters are free, and the limit is " + MAX_FREE
                    + ". Hold some constant with fixed(value), or use a smaller model.");
        }
    }

    private static double fixedValue(Formula formula, Parameter parameter) {
        if (!parameter.range().contains(formula.arguments()[0])) {
            throw formula.refuse(
                    "lies outside the parameter's range " + parameter.range() + ". Choose a value inside it");
        }
        return formula.arguments()[0];
    }

    private static Free freePrior(Formula formula, Parameter parameter, Range familySupport) {
        Range support = formula.form().support(formula.arguments());
        Range range = parameter.range();
        if (support.low() < range.low() || support.high() > range.high()) {
            throw formula.refuse("reaches outside the parameter's range " + range
                    + ". Choose a prior that stays inside it, such as " + example(range));
        }
        boolean positive = familySupport.equals(Range.POSITIVE);
        if (positive && !(support.low() == 0 && Double.isInfinite(support.high()))) {
            throw formula.refuse("has the support " + support + ", but this family needs (0, inf). Use a gamma,"
                    + " exponential, lognormal or halfnormal prior, or 'family: gaussian'");
        }
        Law law = formula.form().law(formula.arguments());
        FreePrior prior = positive
                ? new FreePrior(parameter.name(), support, new Scale.Identity(), new Law.Exponentiated(law))
                : new FreePrior(parameter.name(), support, Scale.of(support), law);
        if (!prior.isComputable()) {
            throw formula.refuse(
                    "is too wide or too narrow to compute with. Use less extreme numbers, or fixed(value)");
        }
        return prior;
    }
}
