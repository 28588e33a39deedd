/** One data set's factors with their observed summaries, and whole simulated data sets. */
@NullMarked
package org.epabc.internal.sites;

import org.jspecify.annotations.NullMarked;
