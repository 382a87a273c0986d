"""Removing, adding and changing an element, as the same edit of its file would."""
