"""Follows a program far enough to know the lists that it ends up with. Nothing of it is ever executed."""
