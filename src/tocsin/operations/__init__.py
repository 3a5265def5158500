"""Keeping a hub: backups, the doctor, figures for monitoring, the log and retention."""
