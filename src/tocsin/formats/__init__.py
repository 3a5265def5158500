"""How text is measured and encoded for each medium."""
