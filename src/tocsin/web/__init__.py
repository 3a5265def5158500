"""Pages and routes. They parse, call and render; no rule lives here."""
