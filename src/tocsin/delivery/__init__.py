"""The ledger: planning, sending, retries, receipts and acknowledgements."""
