"""What an alert becomes on the systems behind IPAWS. The limits and words are a profile's `[ipaws]` table."""
