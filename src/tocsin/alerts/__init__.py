"""Alerts: intake, authority, targeting, approval and the lifecycle.

An alert that is posted goes through `intake`, which makes a `case` of it, has it judged (`judging`) and
moves it (`lifecycle`). One that is written here starts in `beginnings` and `drafts`, is edited as one
of the `sheets`, and reaches the same judging through `review` and the `chain` of approval.
"""
