"""A report as named test cases: one list for JUnit and for pytest."""
