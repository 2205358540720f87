"""Many instances and seeds, on local processes or a Dask cluster."""
