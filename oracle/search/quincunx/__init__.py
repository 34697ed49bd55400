"""The search for quincunx pairs."""
