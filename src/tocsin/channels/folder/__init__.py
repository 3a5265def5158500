"""Text, audio and CAP, left in a folder for an older system."""
