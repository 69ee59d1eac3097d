"""What a result means: warnings, sensitivity and uncertainty."""
