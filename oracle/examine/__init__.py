"""From one table to its result."""
