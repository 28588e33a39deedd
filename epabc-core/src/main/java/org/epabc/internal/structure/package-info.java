/** Groups and levels: which rows share which parameter values. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.structure;

import org.jspecify.annotations.NullMarked;
