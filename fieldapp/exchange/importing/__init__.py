"""Spreadsheets in. `plan.plan_import` works out what would change; the plan then applies it."""
