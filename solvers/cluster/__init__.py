"""Runs the epochs of any search on a Dask cluster. Dask is an extra, so this is imported late."""
