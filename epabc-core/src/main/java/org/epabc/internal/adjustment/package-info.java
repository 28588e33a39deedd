/** Godambe's sandwich adjustment, which gives a composite likelihood's posterior the spread of its actual errors. */
@NullMarked
package org.epabc.internal.adjustment;

import org.jspecify.annotations.NullMarked;
