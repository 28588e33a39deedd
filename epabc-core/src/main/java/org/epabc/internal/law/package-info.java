/** Whether a simulator is a law, tested in a few hundred draws before a fit relies on it. */
@NullMarked
package org.epabc.internal.law;

import org.jspecify.annotations.NullMarked;
