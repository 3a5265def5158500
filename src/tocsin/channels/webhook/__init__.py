"""The signed CAP alert, POSTed to another system."""
