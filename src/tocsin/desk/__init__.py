"""The watch desk: incidents from the first sign to the activation report, and the duty log."""
