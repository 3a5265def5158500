"""The forecast wizard."""
