"""One module per analysis: a study and options in, a Report out."""
