"""What goes wrong with Home Assistant."""


class HassError(Exception):
    """Home Assistant did not start, did not answer, or refused something."""
