/** A whole fit: the start, the choice of epsilon, EP, the checks and the result. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.fit;

import org.jspecify.annotations.NullMarked;
