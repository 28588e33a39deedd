/** The hot loops, in plain Java and on the Vector API, with the same bits. */
@NullMarked
package org.epabc.extremes.internal.kernel;

import org.jspecify.annotations.NullMarked;
