/** Numbers as users type them, messages about misspelt names, and logs. Internal: it may change in any release. */
@NullMarked
package org.epabc.internal.text;

import org.jspecify.annotations.NullMarked;
