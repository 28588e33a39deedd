/** Expectation Propagation: the approximation, a pass over its sites, and the loop. */
@NullMarked
package org.epabc.internal.ep;

import org.jspecify.annotations.NullMarked;
