/** A run as the user asks for it, and as it is once its names are resolved. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.run;

import org.jspecify.annotations.NullMarked;
