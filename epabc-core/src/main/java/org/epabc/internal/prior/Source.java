package org.epabc.internal.prior;

import java.util.List;
import java.util.function.Function;
import org.epabc.api.Levels;
import org.epabc.api.Table;

/** Where one of the model's parameters takes its value from. */
public sealed interface Source {
    /**
     * The value in natural units. Where rows differ in theirs, it is that of the first levels, in the median group, at
     * covariates of 0.
     *
     * @param shared the prior's free parameters, in natural units
     */
    double value(double[] shared);

    record Fixed(double constant) implements Source {
        @Override
        public double value(double[] shared) {
            return constant;
        }
    }

    /** The parameter at this index of {@link JointPrior#free()}, and of the working vector. */
    record Shared(int index) implements Source {
        @Override
        public double value(double[] shared) {
            return shared[index];
        }
    }

    /** One source of the other kinds for each level of a column. */
    record ByLevel(String column, Levels levels, List<Source> each) implements Source {
        @Override
        public double value(double[] shared) {
            return each.get(0).value(shared);
        }
    }

    /**
     * A linear predictor on the scale of the parameter's range. A population is the predictor {@code 1 + (1 | group)}.
     *
     * @param coefficients each {@link Fixed} or {@link Shared}
     * @param design for each row of a table, the multiplier of each coefficient
     * @param columns those of the data that it reads
     */
    record Predictor(
            Link link,
            List<Source> coefficients,
            Function<Table, double[][]> design,
            List<Effects> effects,
            List<String> columns)
            implements Source {
        @Override
        public double value(double[] shared) {
            return link.toNatural(
                    coefficients.isEmpty() ? 0 : coefficients.get(0).value(shared));
        }
    }
}
