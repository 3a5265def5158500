"""Tocsin, an all-hazards warning hub. Its public Python interface is `tocsin.cap`; the rest is private."""
