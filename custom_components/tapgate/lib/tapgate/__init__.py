"""The Tapgate library: readers, cards and door rules, without Home Assistant or MQTT."""
