"""The rules: records in, findings out."""
