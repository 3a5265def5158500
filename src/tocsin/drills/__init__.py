"""Drills: scheduled, run through the ordinary lifecycle, scored from the record, and reported on."""
