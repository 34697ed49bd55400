"""Other people's transforms: their adapters, their conformance, and vectors to test them with."""
