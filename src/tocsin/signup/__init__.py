"""People who sign themselves up, stop their warnings, and see or erase their data."""
