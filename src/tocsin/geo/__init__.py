"""Shapes on the ground, in WGS 84 degrees with longitude as x."""
