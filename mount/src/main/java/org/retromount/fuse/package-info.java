/**
 * The FUSE adapter: serves a {@code FileTree} as a folder through jnr-fuse and libfuse 2. It knows
 * no on-disk format. One thread takes the kernel's requests in turn, and every failure becomes an
 * errno value in one place, {@code Callbacks}.
 */
@NullMarked
package org.retromount.fuse;

import org.jspecify.annotations.NullMarked;
