"""Frames and command tables, without I/O."""
