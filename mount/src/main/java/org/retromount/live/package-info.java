/**
 * The life of a mount: the driver process that holds the image from {@code mount} to {@code
 * unmount}, its log, the guard that decides on its edits, and the socket through which other
 * commands ask it for a snapshot or for how it ended.
 */
@NullMarked
package org.retromount.live;

import org.jspecify.annotations.NullMarked;
