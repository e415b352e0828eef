"""What a card is and does, on any reader."""
