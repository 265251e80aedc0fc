"""The tables of the study file that steer the workflows and the cluster."""
