"""The manual at /help/, from the files in docs/."""
