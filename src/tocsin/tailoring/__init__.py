"""Alert and directory in; who gets which text out. Preview and delivery both ask here."""
