"""The last mile: villages, what each answered to an alert, and chasing those that are silent."""
