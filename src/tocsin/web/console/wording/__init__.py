"""The pages on which an operator words messages."""
