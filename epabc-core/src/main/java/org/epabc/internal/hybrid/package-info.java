/** A hybrid's moments from weighted points, with their Monte Carlo error. */
@NullMarked
package org.epabc.internal.hybrid;

import org.jspecify.annotations.NullMarked;
