"""Read and check a study."""
