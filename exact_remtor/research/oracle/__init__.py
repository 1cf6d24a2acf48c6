"""The definitions, put to Z3 and to brute force. It shares no code with the engine."""
