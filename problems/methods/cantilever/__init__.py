"""The cantilever method: side loads, with column stresses as in a beam that bends."""
