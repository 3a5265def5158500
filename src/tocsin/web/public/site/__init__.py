"""The public site. A page depends on its address and the reader's language alone, so it can be cached."""
