"""From a model's forecast points to one draft that warns each area with its own values."""
