/** The model {@code external}, whose simulator is a script or a program in a process of its own. */
@NullMarked
package org.epabc.external;

import org.jspecify.annotations.NullMarked;
