/** Joins a trained likelihood, or a table of simulations, to the model and the data of a run. */
@NullMarked
package org.epabc.internal.reuse;

import org.jspecify.annotations.NullMarked;
