"""MIFARE Classic Mini, 1K and 4K."""
