"""The modules that run on ranks start MPI as they load, so pytest must not import them in search of examples."""

collect_ignore_glob = ["cases_*.py", "comparing.py", "on_*.py"]
