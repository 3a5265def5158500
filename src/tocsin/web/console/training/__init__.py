"""The practice space, training records, the rules of behaviour and the misuse log."""
