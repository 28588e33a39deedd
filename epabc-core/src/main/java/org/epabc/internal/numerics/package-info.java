/** Small pieces of arithmetic that several packages share. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.numerics;

import org.jspecify.annotations.NullMarked;
