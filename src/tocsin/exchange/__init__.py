"""Alerts between hubs: which go to a peer, in what form, and what its replies mean."""
