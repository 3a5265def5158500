"""Calls through Twilio's Calls API."""
