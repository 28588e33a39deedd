/** The models as the engine sees them, and their checks of fit. */
@NullMarked
package org.epabc.extremes.internal.model;

import org.jspecify.annotations.NullMarked;
