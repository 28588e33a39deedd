/** Keyed random streams and scrambled low-discrepancy points. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.random;

import org.jspecify.annotations.NullMarked;
