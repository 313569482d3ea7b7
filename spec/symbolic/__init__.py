"""CrossHair runs the shipped functions on unbounded integers, for a fixed number of items."""
