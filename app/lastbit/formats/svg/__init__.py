"""SVG's path data and documents, read into paths' tables of segments and written from them."""
