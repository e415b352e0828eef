"""The `tapgate` command: the MQTT gateway, card tools, the simulator and a demo."""
