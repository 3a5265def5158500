"""The files that people bring, as they really save them. Nothing here knows the database."""
