"""Reports of checked claims. Each format is a module with a `render(items)`."""
