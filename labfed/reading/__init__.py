"""Files as people save them: YAML documents with their locations, and tables."""
