"""The guides in the console. Each is a Markdown file in `guides`, and each of its sections is a slide."""
