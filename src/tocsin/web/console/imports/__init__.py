"""The pages on which files are previewed, checked and imported."""
