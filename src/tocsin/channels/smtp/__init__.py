"""Email through a mail server that relays for the hub."""
