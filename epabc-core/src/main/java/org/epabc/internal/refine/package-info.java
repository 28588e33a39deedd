/** Corrects EP's answer to the ABC posterior itself, by importance sampling. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.refine;

import org.jspecify.annotations.NullMarked;
