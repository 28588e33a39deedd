/** Draws fields at the stations of a network. */
@NullMarked
package org.epabc.extremes.internal.sampler;

import org.jspecify.annotations.NullMarked;
