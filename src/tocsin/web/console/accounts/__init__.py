"""Signing in, second factors, and the users themselves."""
