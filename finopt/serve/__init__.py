"""The live page: a study that is changed with sliders and menus, and rated as it changes."""
