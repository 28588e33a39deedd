/** The bundled exponential families. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.family;

import org.jspecify.annotations.NullMarked;
