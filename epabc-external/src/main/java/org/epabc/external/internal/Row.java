package org.epabc.external.internal;

import java.util.Arrays;

/** Numbers that compare by their content. A buffer would too, but it hashes all fractions alike. */
record Row(double[] values) {
    @Override
    public boolean equals(Object other) {
        return other instanceof Row row && Arrays.equals(values, row.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }
}
