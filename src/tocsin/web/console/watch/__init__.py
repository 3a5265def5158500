"""The pages of the sources that the hub watches."""
