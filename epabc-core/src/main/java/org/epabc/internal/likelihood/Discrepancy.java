package org.epabc.internal.likelihood;

import java.util.Optional;
import org.epabc.api.SimulatorException;

/** How far simulations at given parameter values lie from the data. */
public interface Discrepancy {
    /**
     * What was found at a set of points.
     *
     * @param logDistances at each point, the log of a typical distance
     * @param near whether the points as a whole are near enough for EP to start from
     * @param valid whether any draw was valid
     */
    record Reading(double[] logDistances, boolean near, boolean valid) {}

    /** Nothing if the budget is short, or nothing is simulated. */
    Optional<Reading> at(double[][] points, double[] origin);

    /** The exception for a simulator that has given no valid draw. {@code point} is one at which it was tried. */
    SimulatorException neverValid(double[] point);
}
