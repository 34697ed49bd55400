"""The search for decomposition sequences."""
