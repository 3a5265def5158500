"""Planning drills, following them, and reporting on them."""
