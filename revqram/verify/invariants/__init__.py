"""Each store's invariant, and the proof that its gates keep it on all inputs."""
