"""The ``lagraphpy`` command. Its modules import nothing heavy until a command runs, so that help is quick."""
