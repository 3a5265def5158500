"""FEMA's IPAWS-OPEN, which passes an alert on to phones, stations and weather radio."""
