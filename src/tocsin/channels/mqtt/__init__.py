"""Sirens, alarm devices and signs, through an MQTT broker."""
