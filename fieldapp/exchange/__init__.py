"""Spreadsheets in and out, PIT readers, GPX files and loggers."""
