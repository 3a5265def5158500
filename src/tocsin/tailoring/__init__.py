"""Alert and directory in; who gets which text out. Preview and delivery both ask here.

`tailor` leads. `coverage`, `audience` and `filters` say who; `blocks`, `statements` and `templates` say what;
`wording` and `layout` make the text; `routes` chooses the channel.
"""
