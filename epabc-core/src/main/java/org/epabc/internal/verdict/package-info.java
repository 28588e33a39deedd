/** The status and the warnings, from what the steps of a fit report. */
@NullMarked
package org.epabc.internal.verdict;

import org.jspecify.annotations.NullMarked;
