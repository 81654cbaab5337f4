"""From a document to a validated scenario."""
