package org.epabc.emulator.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.epabc.emulator.internal.linear.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellHeadTest {
    private static final double[] STARTS = {-30, -2, 0, 0.7, 0.7, 5, 30, Double.NEGATIVE_INFINITY};

    /** A head of one standard logistic, against the difference of two cdfs in doubles. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e-3, 0.04, 0.1, 3})
    void cellsOfAnyWidthKeepTheirDigits(double width) {
        double[] ends = DoubleStream.of(STARTS)
                .flatMap(start -> DoubleStream.of(start, Double.isFinite(start) ? start + width : -1))
                .toArray();
        Row[] rows = {new Row(new double[0], -1, ends, 0, 0)};
        float[][] outputs = new float[5][Propagation.BATCH];

        double[] logs = new CellHead(1).logDensities(outputs, rows)[0];
        double[] cdfs = new CellHead(1).cdfs(outputs, rows)[0];

        for (int k = 0; k < STARTS.length; k++) {
            double sign = STARTS[k] > 0 ? -1 : 1;
            double mass = Math.abs(cdf(sign * ends[2 * k + 1]) - cdf(sign * ends[2 * k]));
            assertThat(logs[k]).as("from %s", STARTS[k]).isCloseTo(Math.log(mass), within(1e-4));
            assertThat(cdfs[k]).isCloseTo(cdf(ends[2 * k + 1]), within(1e-6));
        }
    }

    private static double cdf(double z) {
        double size = Math.abs(z) / Head.TAIL;
        return 1 / (1 + Math.exp(-Math.copySign(Head.TAIL * Math.log(size + Math.hypot(size, 1)), z)));
    }
}
