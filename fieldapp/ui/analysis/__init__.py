"""The Analysis tab, built from what each analysis declares."""
