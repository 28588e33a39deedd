/** Factors estimated by counting the simulations that fall within epsilon of the data. */
@NullMarked
package org.epabc.internal.likelihood.counted;

import org.jspecify.annotations.NullMarked;
