"""The second stage: from good designs to the exact optimum and front."""
