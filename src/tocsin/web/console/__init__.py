"""The officers' console. Every view declares the right that it demands."""
