"""The pages for signing up and leaving. They set no cookie: a ticket or a link is the credential."""
