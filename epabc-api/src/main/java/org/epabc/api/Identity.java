package org.epabc.api;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The summary that keeps the observed components as they are. */
final class Identity implements SummaryStatistic {
    private final int length;
    private final int[] observed;

    Identity(Layout layout) {
        length = layout.length();
        observed = layout.observed();
    }

    @Override
    public int dimension() {
        return observed.length;
    }

    @Override
    public void summarise(double[] chunks, int count, double[] summaries) {
        if (observed.length == length) {
            System.arraycopy(chunks, 0, summaries, 0, count * length);
            return;
        }
        for (int k = 0; k < count; k++) {
            for (int j = 0; j < observed.length; j++) {
                summaries[k * observed.length + j] = chunks[k * length + observed[j]];
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Identity that && length == that.length && Arrays.equals(observed, that.observed);
    }

    @Override
    public int hashCode() {
        return 31 * length + Arrays.hashCode(observed);
    }
}
