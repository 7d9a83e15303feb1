"""Reactions, end shears and span moments, which any method that ends in end moments can add."""
