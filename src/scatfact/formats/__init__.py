"""Files in: text, word lists, sequence files and tables."""
