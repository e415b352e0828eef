"""Gateways that a hub manages, over a carrier that neither trusts. See docs/many-doors.md."""
