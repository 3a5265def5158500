"""SMS straight to an operator's centre, by SMPP 3.4."""
