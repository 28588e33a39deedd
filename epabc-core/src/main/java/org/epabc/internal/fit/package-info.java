/** A whole fit, from the data to the result. */
@NullMarked
package org.epabc.internal.fit;

import org.jspecify.annotations.NullMarked;
