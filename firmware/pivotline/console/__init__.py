"""What a computer can ask of the unit over USB. On a board it is loaded only while in use."""
