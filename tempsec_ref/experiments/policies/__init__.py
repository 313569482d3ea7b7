"""Anyone's online policy, as a command or in Python, played beside the paper's algorithms."""
