"""Writing an alert."""
