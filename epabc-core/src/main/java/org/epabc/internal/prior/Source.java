package org.epabc.internal.prior;

import java.util.List;
import org.epabc.api.Levels;

/** Where one of the model's parameters takes its value from. */
public sealed interface Source {
    /**
     * The value in natural units.
     *
     * @param shared the prior's free parameters, in natural units
     * @param own one group's value of each parameter that varies by group, in natural units
     */
    double value(double[] shared, double[] own);

    record Fixed(double constant) implements Source {
        @Override
        public double value(double[] shared, double[] own) {
            return constant;
        }
    }

    /** The parameter at this index of {@link JointPrior#free()}, and of the working vector. */
    record Shared(int index) implements Source {
        @Override
        public double value(double[] shared, double[] own) {
            return shared[index];
        }
    }

    /** The group's own value from this index of {@link JointPrior#populations()}. */
    record Varying(int index) implements Source {
        @Override
        public double value(double[] shared, double[] own) {
            return own[index];
        }
    }

    /** One source of the other kinds for each level of a column. Where no level is chosen, the first stands for all. */
    record ByLevel(String column, Levels levels, List<Source> each) implements Source {
        @Override
        public double value(double[] shared, double[] own) {
            return each.get(0).value(shared, own);
        }
    }
}
