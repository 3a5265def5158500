"""Another hub."""
