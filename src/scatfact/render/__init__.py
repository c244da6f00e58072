"""Text, tables and pictures out."""
