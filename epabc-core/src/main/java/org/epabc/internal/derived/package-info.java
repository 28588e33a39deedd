/** Quantities that a user derives from the parameters, such as contrasts. */
@NullMarked
package org.epabc.internal.derived;

import org.jspecify.annotations.NullMarked;
