"""The study: one record of sources, options, edits and scenarios, and the files that keep it."""
