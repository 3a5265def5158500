"""Emergency Alert System audio, left in a folder for a station's playout."""
