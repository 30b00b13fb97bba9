"""What every topic shares: problems, solutions, results and derivations."""
