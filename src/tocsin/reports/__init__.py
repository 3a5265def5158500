"""Reach, statistics, preparedness, clusters and outlooks, from one summary of each released alert."""
