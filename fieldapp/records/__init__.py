"""Plain typed records, the codes written on data sheets, and linking captures into fish."""
