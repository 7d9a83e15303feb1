"""A simulated student of the force method. Its statics and its layout are its own."""
