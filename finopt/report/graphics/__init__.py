"""Figures as plain descriptions, and the two ways to show one: as SVG, and as a matplotlib Figure.

Nothing here knows of fins. A drawing is a `Scene`. A `Chart` is described in the units of its data, and `layout` makes
a scene of it. Reports and the live page write the scene as SVG, which is quick and reads no global setting; only
`editable` imports matplotlib.
"""
