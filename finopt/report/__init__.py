"""What people and programs read: terminal, CSV, JSON, HTML, figures and drawings."""
