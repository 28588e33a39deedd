package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

class CompositeStartTest {
    /** Sharp in {@code a + b^2 / 2}, about which the factors disagree by ten of their own sds, and vaguer in b. */
    private record Sharp(String label, double y) implements Factor.Density {
        @Override
        public boolean isComposite() {
            return true;
        }

        @Override
        public double logDensity(double[] theta) {
            return -Math.pow(10 * (theta[0] + theta[1] * theta[1] / 2 - y), 2) / 2 - 50 * Math.pow(theta[1] - 3, 2);
        }
    }

    /** The prior is all but flat, so {@code b ~ N(3, 1 / 4000)} and {@code a + b^2 / 2 ~ N(5, 1 / 4000)}. */
    @Test
    void sharpFactorsThatDisagreeAlongACurvedRidgeSettleAtOnce() {
        double[] y = Toy.sample(40, 5, 1);
        Result result = new Toy(
                        y,
                        unused -> IntStream.range(0, y.length)
                                .<Factor>mapToObj(i -> new Sharp("row " + i, y[i]))
                                .toList())
                .prior("a", "normal(0, 3)")
                .prior("b", "normal(1, 3)")
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.passes()).isLessThanOrEqualTo(4);
        assertThat(Toy.codes(result)).containsExactly("composite");
        assertThat(result.posterior().mean()).containsExactly(new double[] {0.5, 3}, within(0.002));
        assertThat(result.posterior().covariance()[0][0]).isCloseTo(10.0 / 4000, withinPercentage(5));
    }
}
