"""Tocsin, an all-hazards warning hub. docs/architecture.md lists the few modules that are public."""
