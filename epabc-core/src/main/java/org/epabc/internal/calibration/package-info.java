/** Simulation-based calibration: whether a run's intervals hold the truth as often as they claim. */
@NullMarked
package org.epabc.internal.calibration;

import org.jspecify.annotations.NullMarked;
