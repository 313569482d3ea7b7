"""What users give and get: exact numbers, instances and results, as frozen models."""
