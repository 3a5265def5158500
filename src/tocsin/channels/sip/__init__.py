"""Calls through a SIP line, placed by the program baresip."""
