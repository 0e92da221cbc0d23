"""Tests on generated programs; docs/differential-testing.md describes them."""
