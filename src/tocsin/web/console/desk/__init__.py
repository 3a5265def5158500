"""Incidents, activation reports and the duty desk."""
