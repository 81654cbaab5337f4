"""What a user's own unit is built on: the lab objects behind a face that is hard to misuse."""
