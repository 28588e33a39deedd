/** From simulations to a trained likelihood. It knows nothing of EP, priors or the observed values. */
@NullMarked
package org.epabc.internal.learning;

import org.jspecify.annotations.NullMarked;
