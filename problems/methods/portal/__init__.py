"""The portal method: side loads, with each storey's shear shared among its columns."""
