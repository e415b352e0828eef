"""Tools for working on Tapgate."""
