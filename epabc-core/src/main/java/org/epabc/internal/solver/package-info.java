/** EP under its tuning and within the budget. */
@NullMarked
package org.epabc.internal.solver;

import org.jspecify.annotations.NullMarked;
