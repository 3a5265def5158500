"""What telecom operators and broadcasters report of the alerts that they carried."""
