"""Names that several modules share."""

DOMAIN = "tapgate"
EVENT_ACCESS = "tapgate_access"
EVENT_DOOR = "tapgate_door"
EVENT_TAG_ERROR = "tapgate_tag_error"

CONF_ADD_TAGS = "add_tags"
CONF_BAUD = "baud"
CONF_BEEP = "beep"
CONF_FAMILIES = "families"
CONF_KEY = "key"
CONF_NDEF_TAGS = "ndef_tags"
CONF_SCAN_MODE = "scan_mode"
