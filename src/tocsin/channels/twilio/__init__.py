"""What the kinds twilio-sms and twilio-voice share."""
