"""Numbers in, named results out. Nothing here knows about projects or reports."""
