"""Names that several modules share."""

DOMAIN = "tapgate"
EVENT_ACCESS = "tapgate_access"

CONF_ADD_TAGS = "add_tags"
CONF_BAUD = "baud"
CONF_BEEP = "beep"
CONF_FAMILIES = "families"
CONF_SCAN_MODE = "scan_mode"
