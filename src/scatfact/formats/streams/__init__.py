"""Bytes in and out: compression, encodings and saving. Nothing here knows what a word is."""
