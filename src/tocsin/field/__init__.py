"""What responders report from the field, and check-ins that show who could not be warned."""
