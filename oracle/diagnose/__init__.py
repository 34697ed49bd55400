"""From measured taps to a verdict, and to the taps that are wrong."""
