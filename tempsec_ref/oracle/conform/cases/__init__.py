"""The cases that `conform` and the pytest assertions play: vectors, small cases, cases at scale."""
