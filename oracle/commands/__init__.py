"""One file a command. Each is a thin call of the function of the same name."""
