"""Django's PostgreSQL backend, made to keep the promises that the code takes from SQLite."""
