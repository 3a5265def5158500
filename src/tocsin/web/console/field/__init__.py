"""Reports from the field, standing links and check-ins."""
