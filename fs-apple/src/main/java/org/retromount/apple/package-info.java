/**
 * The Apple II's two file systems, ProDOS and DOS 3.3, which share sector orders, file types and
 * the way that a type is written in a host name. {@link org.retromount.apple.ProdosFormat} and
 * {@link org.retromount.apple.Dos33Format} are the drivers.
 */
@NullMarked
package org.retromount.apple;

import org.jspecify.annotations.NullMarked;
