"""CAP for the WMO Information System, through a wis2box."""
