/** Gaussian sites in the parameters of their own rows, which sum to a sparse precision over all unknowns. */
@NullMarked
package org.epabc.internal.ep.sparse;

import org.jspecify.annotations.NullMarked;
