"""Each recipient's tailored CAP, POSTed to their own web address."""
