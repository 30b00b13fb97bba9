"""Speed and accuracy, each beside a peer in the same run. Run with `make benchmark`."""
