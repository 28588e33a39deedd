/** The Monte Carlo error of EP's fixed point. */
@NullMarked
package org.epabc.internal.error;

import org.jspecify.annotations.NullMarked;
