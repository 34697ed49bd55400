"""For each kind that has one: its `Form`, and the data of its own witnesses."""
