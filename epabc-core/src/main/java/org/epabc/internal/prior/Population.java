package org.epabc.internal.prior;

/**
 * A parameter with a value for each group. Those values are independent Gaussians on the scale of its range.
 *
 * @param name such as {@code boundary}, or {@code drift[high]} for one level of a parameter
 * @param parameter its index in the model's theta
 * @param mean with {@code sd}, a {@link Source.Shared} or a {@link Source.Fixed}
 */
public record Population(String name, Link link, int parameter, Source mean, Source sd) {}
