"""What anyone may read of the alerts, and whether one concerns a place or a position."""
