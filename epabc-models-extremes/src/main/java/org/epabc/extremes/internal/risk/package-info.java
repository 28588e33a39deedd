/** What a fit says of rare years: return levels, and the chance that many stations pass theirs together. */
@NullMarked
package org.epabc.extremes.internal.risk;

import org.jspecify.annotations.NullMarked;
