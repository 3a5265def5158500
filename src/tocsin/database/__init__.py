"""What makes SQLite and PostgreSQL behave alike, and what several nodes need in order to share one."""
