"""The text layer that the formats share: from bytes to lines, cells, numbers, ids and edges, and back."""
