/** Turns each year into a factor, simulated or pairwise. */
@NullMarked
package org.epabc.extremes.internal.likelihood;

import org.jspecify.annotations.NullMarked;
