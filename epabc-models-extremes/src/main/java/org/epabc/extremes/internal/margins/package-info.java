/** Each station's own law, and its way to the unit Frechet scale. */
@NullMarked
package org.epabc.extremes.internal.margins;

import org.jspecify.annotations.NullMarked;
