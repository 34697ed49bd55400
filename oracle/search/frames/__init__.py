"""The search for the exact frame that a table is compared with."""
