"""Characters, numbers and units as people type them. Nothing here knows of studies."""
