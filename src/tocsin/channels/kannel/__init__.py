"""SMS through the sendsms interface of a Kannel gateway."""
