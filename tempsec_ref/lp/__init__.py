"""Packing LPs, solved exactly. A solver in floats only suggests where the exact method starts."""
