/** Where a site's factor comes from: the one seam between the sources of factors and their users. */
@NullMarked
package org.epabc.internal.likelihood;

import org.jspecify.annotations.NullMarked;
