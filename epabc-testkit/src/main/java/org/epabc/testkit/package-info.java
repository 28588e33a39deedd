/**
 * Tests that plugin authors inherit. Extend the contract for your kind of component, and return the component from its
 * abstract method. {@link org.epabc.testkit.Provided} makes components by name, and {@link org.epabc.testkit.Recovery}
 * drives a model through the real engine. Every test is seeded.
 */
@NullMarked
package org.epabc.testkit;

import org.jspecify.annotations.NullMarked;
