"""What one level of a transform is: decimated, undecimated, integer, or with boundary rows."""
