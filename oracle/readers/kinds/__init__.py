"""The readers of the kinds that are no ordinary banks. Each is offered all values before those are read."""
