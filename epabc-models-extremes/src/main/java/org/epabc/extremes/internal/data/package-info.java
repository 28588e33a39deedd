/** Reads the tables of stations and of maxima, and says what looks wrong in them. */
@NullMarked
package org.epabc.extremes.internal.data;

import org.jspecify.annotations.NullMarked;
