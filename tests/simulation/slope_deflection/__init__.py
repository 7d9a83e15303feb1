"""A simulated student of slope-deflection. Only `study` imports the product."""
