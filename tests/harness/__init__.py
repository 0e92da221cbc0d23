"""What the tests and benchmarks that drive the m2c command have in common."""
