"""What `exact` and `highs` share: arrays, starting tours, tasks and reports. Imports only the contracts."""
