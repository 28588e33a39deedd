/** Numbers as users type them, and messages about misspelt names. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.text;

import org.jspecify.annotations.NullMarked;
