/** Factors from a learned density: where to simulate, how much, and how far to trust what was learned. */
@NullMarked
package org.epabc.internal.likelihood.learned;

import org.jspecify.annotations.NullMarked;
