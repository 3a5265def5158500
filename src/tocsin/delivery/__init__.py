"""The ledger: planning, sending, retries, receipts and acknowledgements.

The `worker` runs `planning`, which writes the `ledger` and queues `batches`, and `sending`, which runs a
`lane` for each channel. What comes back enters by `answers` (over the web) or `ears` (on a channel's own
connection), and goes on to `receipts` and `replies`. `progress`, `breakdown` and `health` read the result.
"""
