/** The check of the exported packages against earlier releases. */
package tetra.ss.baseline;
