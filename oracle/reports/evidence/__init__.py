"""The evidence that a certificate carries, in the form that `verify` rechecks."""
