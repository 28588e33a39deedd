/** Where EP starts when the prior is too wide to match the data. */
@NullMarked
package org.epabc.internal.start;

import org.jspecify.annotations.NullMarked;
