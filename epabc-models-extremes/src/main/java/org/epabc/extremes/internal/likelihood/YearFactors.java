package org.epabc.extremes.internal.likelihood;

import java.util.Optional;
import org.epabc.api.Factor;

/** How the years of a table become factors. */
public interface YearFactors {
    /** What a year needs in order to have a factor, as in "each year needs ...". */
    String requirement();

    /** The factor of one year's field, or nothing if too few of its stations are observed. */
    Optional<Factor> factor(String label, double[] field);
}
