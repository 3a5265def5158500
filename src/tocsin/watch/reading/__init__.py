"""From what a source publishes to reports. Nothing here touches the network or the database."""
