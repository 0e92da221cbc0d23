"""A seeded generator of well-typed Miranda programs."""
