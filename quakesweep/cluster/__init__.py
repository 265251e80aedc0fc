"""Running jobs on dask, on one machine or through a queue. No other package imports dask."""
