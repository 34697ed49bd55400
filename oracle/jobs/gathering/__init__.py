"""From the sources of a call to the tables that it is about, each with its settings."""
