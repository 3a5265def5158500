"""What anyone can open: live alerts, their CAP files, the feeds and personal links."""
