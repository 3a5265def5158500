"""Who may warn, who is warned, and where: agencies, areas, recipients, channels and their importers."""
