"""An alert as the editor holds it: what translations share is there once, and every value is as typed."""
