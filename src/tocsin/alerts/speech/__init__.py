"""Alerts as sound: authors' recordings, synthesised clips, and their place in the CAP."""
