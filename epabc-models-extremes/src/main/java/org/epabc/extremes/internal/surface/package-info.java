/** Margins as surfaces: GEV parameters that are linear in the stations' covariates and the year. */
@NullMarked
package org.epabc.extremes.internal.surface;

import org.jspecify.annotations.NullMarked;
