/**
 * The fuzz targets. An input is not an image but a recipe: it picks a target, one of our own
 * images, and the damage to do to it. See docs/limits.md.
 */
package org.retromount.fuzz;
