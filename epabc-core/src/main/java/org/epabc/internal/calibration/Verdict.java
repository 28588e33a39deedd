package org.epabc.internal.calibration;

import java.util.Locale;

/** What a calibration found. */
public enum Verdict {
    /** Enough data sets were fitted, and their ranks look uniform. */
    CALIBRATED,
    /** The ranks look uniform, but too few data sets were fitted or too many fits failed. */
    INCONCLUSIVE,
    /** The ranks are not uniform. */
    MISCALIBRATED;

    /** The name in {@code calibration.json}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
