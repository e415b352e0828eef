"""Copies of whole cards: reading one, restoring one, and the files that hold them."""
