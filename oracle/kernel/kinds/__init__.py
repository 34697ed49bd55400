"""The equations, conventions and conditions of each kind of bank."""
