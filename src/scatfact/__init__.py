"""Complement scattered factors."""
