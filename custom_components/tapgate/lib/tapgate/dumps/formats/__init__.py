"""The file formats of other tools, without I/O."""
