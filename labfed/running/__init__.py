"""From a scenario to its replications, wherever they run."""
