"""Alerts: intake, authority, targeting, approval and the lifecycle."""
