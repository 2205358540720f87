"""What the page is told, as JSON. `static/types.js` has the same shapes."""
