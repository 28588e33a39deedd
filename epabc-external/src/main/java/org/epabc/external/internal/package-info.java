/** The model {@code external}, whose simulator is a script or a program in a process of its own. */
@NullMarked
package org.epabc.external.internal;

import org.jspecify.annotations.NullMarked;
