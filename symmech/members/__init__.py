"""One engine for z' = A z + f along a straight member, and the theories that run on it."""
