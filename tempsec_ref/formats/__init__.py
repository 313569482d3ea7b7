"""Reading and writing files, and putting numbers and faults into words."""
