"""Reviewing, deciding on, following and correcting alerts."""
