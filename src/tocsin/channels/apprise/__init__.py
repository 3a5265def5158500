"""Social and chat services, through Apprise."""
