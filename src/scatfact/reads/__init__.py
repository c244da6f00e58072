"""Many reads against references: the index, batches and profiles."""
