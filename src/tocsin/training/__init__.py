"""Practice, certificates, the rules of behaviour, and what follows misuse."""
