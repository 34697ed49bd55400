"""The search for dual trees, which builds on that for two channels."""
