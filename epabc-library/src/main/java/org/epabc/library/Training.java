package org.epabc.library;

import java.util.List;
import org.epabc.api.Warning;
import org.epabc.result.Status;

/**
 * How a training went. Later releases may add components to this record, so read them by their accessors.
 *
 * @param status {@link Status#CONVERGED} if the likelihood is good enough for the accuracy and the rows that were asked for
 * @param error that of a posterior mean on so many rows, in posterior standard deviations; NaN if nothing could test it
 */
public record Training(Status status, List<Warning> warnings, long simulations, double error) {}
