"""A real Home Assistant on the loopback address, for the demo and the end-to-end tests."""
