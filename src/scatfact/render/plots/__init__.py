"""Pictures. Only this package imports matplotlib."""
