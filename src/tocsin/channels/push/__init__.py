"""Web push (RFC 8030), encrypted for each browser and signed with the hub's VAPID key."""
