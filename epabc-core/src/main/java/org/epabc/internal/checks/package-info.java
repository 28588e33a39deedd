/** What is checked once EP has ended, and the warnings that follow. */
@NullMarked
package org.epabc.internal.checks;

import org.jspecify.annotations.NullMarked;
