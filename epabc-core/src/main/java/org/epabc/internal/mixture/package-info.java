/** Mixtures of Gaussians, and the weighted samples that they are fitted to. */
@NullMarked
package org.epabc.internal.mixture;

import org.jspecify.annotations.NullMarked;
