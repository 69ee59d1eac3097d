"""Every design on a grid."""
