/** The learned density of a summary: which sites share one, its parts, their training and their evaluation. */
@NullMarked
package org.epabc.internal.likelihood.learned.density;

import org.jspecify.annotations.NullMarked;
