/** The executor {@code spark}. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.spark;

import org.jspecify.annotations.NullMarked;
