package org.epabc.internal.learning;

/**
 * What fresh draws showed of a trained likelihood. Errors are in posterior standard deviations.
 *
 * @param chunks the size of the data that it was tested for
 * @param error that of a mean, for so many chunks; NaN if no test could be made
 * @param inflation the whole error over the part that shows in the members' spread
 * @param misfit what the shape of the law adds to the error, for any number of chunks
 * @param overlap what each chunk's log density lacks of being normalised
 */
public record Quality(long simulations, int chunks, double error, double inflation, double misfit, double overlap) {}
