"""Villages and their plans, and the board of what each has answered."""
