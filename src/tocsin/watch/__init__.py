"""Watching feeds, mailboxes and sensors for the first sign of a hazard."""
