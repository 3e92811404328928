/** Small online learners that the parts of {@code orl-plus} share. */
package orl.internal.method.learn;
