"""Cell broadcast through osmo-cbc, the open cell broadcast centre."""
