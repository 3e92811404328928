/** Cuts a batch into passes that fit the card, and takes each from upload to scores. */
package orl.internal.engine.cuda.pass;
