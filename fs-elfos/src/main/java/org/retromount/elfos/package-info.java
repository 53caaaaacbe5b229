/**
 * The file system of Elf/OS and Mini/DOS, for the RCA 1802: a system sector, a kernel block, the
 * lump allocation table (LAT) and directories of 32-byte DIRENTs. {@link
 * org.retromount.elfos.ElfosFormat} is the driver.
 */
@NullMarked
package org.retromount.elfos;

import org.jspecify.annotations.NullMarked;
