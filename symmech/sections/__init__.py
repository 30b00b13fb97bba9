"""Cross-sections: their shapes, and the properties that follow by integration."""
