package org.retromount.block;

/** The physical layout of a disk. */
public record Geometry(int cylinders, int heads, int sectorsPerTrack) {}
