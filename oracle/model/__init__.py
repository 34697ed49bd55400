"""What is read, and what is said of it."""
