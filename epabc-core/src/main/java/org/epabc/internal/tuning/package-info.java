/** The precision and damping of each pass, and when to stop. */
@NullMarked
package org.epabc.internal.tuning;

import org.jspecify.annotations.NullMarked;
