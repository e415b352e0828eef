"""Holds the Tapgate library, so that copying the integration folder installs everything."""
