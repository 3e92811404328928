/** What fills the template of report.html. The template escapes all text. */
package orl.internal.report.page;
