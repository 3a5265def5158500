"""The directory, the channels and the audit log."""
