"""MIFARE DESFire's native commands, of which the NTAG 424 DNA speaks a part."""
