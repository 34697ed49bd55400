"""The search for interpolating masks."""
